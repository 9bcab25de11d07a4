// Installs the package as a user would, far from the checkout and its node_modules.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { version } from "../../package.json";
import { HOISTED, ROOT, Sandbox, tsconfig, WASTEFUL } from "../cli/support";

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

    before(() => home.exec("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source(home)));

    it("checks", () => {
      const { status, findings } = project().check();
      assert.deepEqual({ status, places: findings.map(({ line }) => line) }, { status: 1, places: [4] });
    });

    it("fixes", () => {
      const sandbox = project();
      assert.equal(sandbox.run("fix").status, 0);
      assert.equal(sandbox.text("a.ts"), HOISTED);
    });
  });
}
