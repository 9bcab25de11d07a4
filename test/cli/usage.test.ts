import assert from "node:assert/strict";
import { version } from "../../package.json";
import { Sandbox } from "./support";

describe("cli: usage", () => {
  const sandbox = Sandbox.project({ "a.ts": "export {};\n", "docs/a.md": "", "docs/a.d.ts": "" });

  it("prints its version", () => {
    assert.equal(sandbox.run("--version").stdout, `${version}\n`);
  });

  it("has help for itself and for each command", () => {
    const help = (...args: string[]) => {
      const { status, stdout } = sandbox.run(...args, "--help");
      assert.equal(status, 0);
      return stdout;
    };
    assert.match(help(), /--stdio.*check.*fix/s);
    assert.match(help("check"), /--min-payoff.*--format.*--assumed.*--max-depth.*--costliest.*Exits with 0/s);
    assert.match(help("fix"), /--min-payoff.*--diff/s);
  });

  const MISTAKES: [string[], RegExp][] = [
    [[], /^Usage: loop-insight/],
    [["chek"], /unknown command 'chek'\n\(Did you mean check\?\)/],
    [["check", "--formt", "json"], /unknown option '--formt'/],
    [["check", "--format", "xml"], /Allowed choices are text, json, sarif/],
    [["check", "--min-payoff", "huge"], /Allowed choices are low, medium, high/],
    [["check", "--max-depth", "1.5"], /must be a whole number/],
    [["check", "--exclude", ""], /must not be empty/],
    [["check", "a.ts", "missing.ts"], /^error: cannot read "missing.ts": no such file or directory\n$/],
    [["fix", "missing"], /^error: cannot read "missing": no such file or directory\n$/],
    [["check", "docs"], /^error: no TypeScript or JavaScript files in "docs"/],
    [["fix", "docs/a.md"], /^error: no TypeScript or JavaScript files in "docs\/a.md"/],
    [["check", "--exclude", "*.ts"], /^error: no TypeScript or JavaScript files in "."/],
  ];
  for (const [args, message] of MISTAKES) {
    it(`explains \`loop-insight ${args.join(" ")}\` and exits with 2`, () => {
      const { status, stdout, stderr } = sandbox.run(...args);
      assert.match(stderr, message);
      assert.deepEqual({ status, stdout }, { status: 2, stdout: "" });
    });
  }
});
