import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { ROOT, Sandbox } from "../cli/support";

const NEEDED =
  /^(package\.json|readme\.md|license\.txt|client\/(icon\.png|walkthrough\/\w+\.md)|syntaxes\/[^/]+\.json|dist\/.+)$/i;

describe("loop-insight.vsix", () => {
  const sandbox = new Sandbox({});
  let files: string[];

  before(() => {
    sandbox.exec("npm", "--prefix", ROOT, "run", "package");
    sandbox.exec("unzip", "-q", `${ROOT}/loop-insight.vsix`);
    files = readdirSync(sandbox.path("extension"), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => `${entry.parentPath}/${entry.name}`.slice(sandbox.path("extension/").length));
  });

  it("holds only what it needs", () => {
    assert.deepEqual(
      files.filter((file) => !NEEDED.test(file) || /\.map$|(?<!\.d)\.ts$/.test(file)),
      [],
    );
  });

  it("holds every file that its manifest names, the icon among them", () => {
    const named = [...sandbox.text("extension/package.json").matchAll(/"((\.\/)?(client|dist|syntaxes)\/[^"]+)"/g)];
    assert.ok(named.some(([, path]) => path.endsWith("icon.png")));
    for (const [, path] of named) assert.ok(existsSync(sandbox.path(`extension/${path}`)), path);
  });

  it("has a page that names every command and setting, and needs no file of the repository", () => {
    const page = sandbox.text("extension/readme.md");
    const { commands, configuration } = JSON.parse(sandbox.text("extension/package.json")).contributes;
    const names = [...commands.map(({ title }) => title), ...Object.keys(configuration.properties)];
    assert.deepEqual(
      names.filter((name) => !page.includes(name)),
      [],
    );
    assert.doesNotMatch(page, /\]\((?!https:)/);
  });
});
