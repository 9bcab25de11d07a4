// Installs the package as a user would, far from the checkout and its node_modules.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../package.json";
import { HOISTED, ROOT, Sandbox, tsconfig, WASTEFUL } from "../cli/support";
import { LspClient } from "../support/lsp-client";

/** Each gives what to pass to `npm install`. */
const SOURCES: Record<string, (home: Sandbox) => string> = {
  "npm pack": (home) => {
    home.exec("npm", "pack", "--silent", ROOT);
    return home.path(`loop-insight-${version}.tgz`);
  },
  // This one gets what is committed.
  "a git URL": () => `git+${pathToFileURL(ROOT).href}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  describe(`installed from ${name}`, () => {
    const home = new Sandbox({ "package.json": "{}" });
    const bin = home.path("node_modules/.bin/loop-insight");
    const project = () => new Sandbox({ "tsconfig.json": tsconfig(), "a.ts": WASTEFUL }, [bin]);

    before(() =>
      home.exec("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error", source(home)),
    );

    it("checks", () => {
      const { status, findings } = project().check();
      assert.deepEqual({ status, places: findings.map(({ line }) => line) }, { status: 1, places: [4] });
    });

    it("fixes", () => {
      const sandbox = project();
      assert.equal(sandbox.run("fix").status, 0);
      assert.equal(sandbox.text("a.ts"), HOISTED);
    });

    it("serves an editor", async () => {
      const client = await LspClient.start({ root: project().root, server: [bin, "--stdio"] });
      try {
        const editor = client.open("a.ts");
        const [fix] = await editor.actions("new Set", ["quickfix"]);
        assert.equal(editor.textAfter(fix.edit), HOISTED);
      } finally {
        await client.stop();
      }
    });

    it("has the pages that it links to, and the licences of what it holds", () => {
      const { runs } = JSON.parse(project().run("check", "--format", "sarif").stdout);
      assert.match(readFileSync(new URL(runs[0].tool.driver.rules[0].helpUri), "utf8"), /## Before/);
      const notices = home.text("node_modules/loop-insight/dist/third-party-notices.txt");
      for (const text of [
        /Michael Daines\s+Permission/,
        /Eclipse Public License - v 2.0/,
        /Expat maintainers\s+Permission/,
      ])
        assert.match(notices, text);
    });

    if (name === "npm pack") {
      it("takes a project to a green job by the README's steps, which a new finding then fails", () => {
        const readme = readFileSync(join(ROOT, "README.md"), "utf8");
        const [, setUp, workflow] = /## Keep it in CI.*?```sh\n(.*?)```.*?```yaml\n(.*?)```/s.exec(readme)!;
        const job = Array.from(workflow.matchAll(/- run: (.*)/g), ([, command]) => command).join("\n");
        const tarball = `loop-insight-${version}.tgz`;
        const team = Sandbox.project({ "package.json": "{}", "a.ts": WASTEFUL, [tarball]: home.bytes(tarball) });
        team.git("init");
        team.git("config", "user.name", "Test");
        team.git("config", "user.email", "test@example.com");
        team.git("add", "a.ts", "tsconfig.json");
        const env = { npm_config_audit: "false", npm_config_fund: "false" };
        assert.equal(team.spawn(["sh", "-ec", setUp], { env }).status, 0);

        const runner = new Sandbox({});
        runner.git("clone", team.root, ".");
        assert.equal(runner.spawn(["sh", "-ec", job], { env }).status, 0);
        assert.ok(runner.text("node_modules/loop-insight/syntaxes/loop-insight.schema.json").includes("maxDepth"));
        runner.write("b.ts", WASTEFUL);
        assert.equal(runner.spawn(["sh", "-ec", job.split("\n").at(-1)!], { env }).status, 1);
      });
    }

    it("brings no other package along", () => {
      const packages = readdirSync(home.path("node_modules")).filter((name) => !name.startsWith("."));
      assert.deepEqual(packages, ["loop-insight"]);
    });
  });
}
