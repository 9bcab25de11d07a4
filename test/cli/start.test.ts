import assert from "node:assert/strict";
import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT, Sandbox } from "./support";

/** Runs what `npm start` runs after packaging, with a `code` that notes its arguments and exits with `status`. */
function start(status: number) {
  const sandbox = new Sandbox({ "bin/code": `#!/bin/sh\nprintf '%s\\n' "$@" > arguments\nexit ${status}\n` });
  chmodSync(sandbox.path("bin/code"), 0o755);
  const command = [process.execPath, "--require", require.resolve("tsx/cjs"), join(ROOT, "scripts/start.ts")];
  const result = sandbox.spawn(command, { env: { PATH: sandbox.path("bin") + delimiter + process.env.PATH } });
  assert.equal(result.status, 0, result.stderr);
  assert.match(result.stdout, /code --install-extension loop-insight\.vsix/);
  return { output: result.stdout, codeArguments: sandbox.text("arguments").split("\n") };
}

describe("npm start", () => {
  it("opens the example in a development window", () => {
    const { codeArguments } = start(0);
    assert.ok(codeArguments.includes(`--extensionDevelopmentPath=${ROOT}`));
    assert.ok(codeArguments.includes(join(ROOT, "docs/example/orders.ts")));
  });

  it("prints the server's lenses, findings and edits when VS Code does not start", () => {
    assert.match(start(127).output, /depth 2.*Line 10: .*Quick fix: .*\+ +const vipIdSet = new Set\(vipIds\);/s);
  });
});
