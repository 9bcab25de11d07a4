// Installs the package as a user would, far from the checkout and its node_modules.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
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

    it("brings no other package along", () => {
      const packages = readdirSync(home.path("node_modules")).filter((name) => !name.startsWith("."));
      assert.deepEqual(packages, ["loop-insight"]);
    });
  });
}
