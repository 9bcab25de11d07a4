import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";

describe("the grammar of .flow files", () => {
  it("gives the scopes that scopes.flow asserts", () => {
    // The runner finds the grammar as VS Code does, through package.json.
    const runner = require.resolve("vscode-tmgrammar-test/dist/unit.js");
    const options = { cwd: join(__dirname, "../.."), encoding: "utf8" } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, [runner, "test/syntaxes/scopes.flow"], options);
    assert.equal(status, 0, stdout + stderr);
    assert.match(stdout, /scopes\.flow.* run successfuly/);
  });
});
