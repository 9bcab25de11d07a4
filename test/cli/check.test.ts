import sarifSchema from "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Log } from "sarif";
import type { CheckResult } from "../../shared/check";
import { HOISTED, ROOT, Sandbox, tsconfig, WASTEFUL } from "./support";

const MIXED = {
  "a-low.ts": `export function scale(xs: number[], a: number, b: number) {
  let sum = 0;
  for (const x of xs) sum += x * (a * b);
  return sum;
}`,
  "b-medium.ts": `export function search(notes: string[], query: string) {
  return notes.filter((note) => note.includes(query.split(",").join(" ")));
}`,
  "c-assumed.ts": `declare function visit(value: number): void;
export function each(xs: number[], table: Record<string, number>) {
  for (const x of xs) visit(x + Object.keys(table).length);
}`,
  "d-high.ts": WASTEFUL,
  "e-deep.ts": `export function volume(xs: number[], ys: number[], zs: number[]) {
  let sum = 0;
  for (const x of xs)
    for (const y of ys)
      for (const z of zs) sum += x + z * y;
  return sum;
}`,
  "f-endless.ts": `export function spin(limit: number) {
  let sum = 0;
  for (let i = 0; i < limit; ) sum++;
  return sum;
}`,
};

const ranks = ({ findings }: CheckResult) => findings.map((each) => `${each.file} ${each.payoff ?? each.rule}`);

describe("cli: check", () => {
  const mixed = Sandbox.project(MIXED);

  it("prints a finding with its frame, depth and payoff, then a summary, and exits with 1", () => {
    const { status, stdout, stderr } = mixed.run("check", "d-high.ts");
    const [heading, message, ...rest] = stdout.split("\n");
    assert.equal(heading, "d-high.ts:4:9  high payoff · depth 1  invariant");
    assert.match(message, /new Set\(vipIds\)/);
    assert.deepEqual(rest, [
      "  3 │   for (const order of orders) {",
      "  4 │     if (new Set(vipIds).has(order)) found.push(order);",
      "    │         ~~~~~~~~~~~~~~~",
      "  5 │   }",
      "",
      "1 finding in 1 file (1 file checked).",
      "`loop-insight fix` applies 1 safe fix.",
      "",
    ]);
    assert.deepEqual({ status, stderr }, { status: 1, stderr: "" });
  });

  it("prints what its manual shows", () => {
    const manual = readFileSync(join(ROOT, "docs/command-line.md"), "utf8");
    const [, command, shown] = /```console\n\$ loop-insight (.*?)\n(.*?)```/s.exec(manual)!;
    const sandbox = Sandbox.project({ "docs/example/orders.ts": readFileSync(join(ROOT, "docs/example/orders.ts")) });
    assert.equal(sandbox.run(...command.split(" ")).stdout, shown);
  });

  it("exits with 0 when there is nothing to report", () => {
    const { status, stdout } = Sandbox.project({
      "clean.ts": HOISTED,
      "ignored-file.ts": `// loop-insight-ignore-file\n${WASTEFUL}`,
      "ignored-loop.ts": WASTEFUL.replace("  for", "  // loop-insight-ignore\n  for"),
      "generated/excluded.ts": WASTEFUL,
    }).run("check", "--exclude", "generated/");
    assert.deepEqual({ status, stdout }, { status: 0, stdout: "No findings (3 files checked).\n" });
  });

  it("puts the most valuable finding first", () => {
    assert.deepEqual(ranks(mixed.check()), ["f-endless.ts endless-loop", "d-high.ts high", "b-medium.ts medium"]);
  });

  it("reports less or more with --min-payoff", () => {
    const files = ["a-low.ts", "b-medium.ts", "d-high.ts"];
    assert.deepEqual(ranks(mixed.check("--min-payoff", "high", ...files)), ["d-high.ts high"]);
    assert.deepEqual(ranks(mixed.check("--min-payoff", "low", ...files)), [
      "d-high.ts high",
      "b-medium.ts medium",
      "a-low.ts low",
    ]);
  });

  it("adds the assumed fixes with --assumed, after the safe ones of the same payoff", () => {
    const { findings } = mixed.check("--assumed", "c-assumed.ts", "d-high.ts");
    assert.deepEqual(
      findings.map(({ file, verdict }) => `${file} ${verdict}`),
      ["d-high.ts safe", "c-assumed.ts assumed"],
    );
  });

  it("reports the loops that are deeper than --max-depth", () => {
    const { findings, status } = mixed.check("--max-depth", "2", "e-deep.ts");
    const place = { file: "e-deep.ts", line: 5, column: 7, endLine: 5, endColumn: 10 };
    const message = "This loop is at depth 3, and the limit is 2.";
    assert.deepEqual(findings, [{ ...place, rule: "max-depth", message, depth: 3 }]);
    assert.equal(status, 1);
    assert.equal(mixed.check("--max-depth", "3", "e-deep.ts").status, 0);
  });

  it("lists the costliest loops, which are not findings", () => {
    const { status, stdout } = mixed.run("check", "--costliest", "1", "a-low.ts", "e-deep.ts");
    assert.match(stdout, /^Costliest loops\n {2}e-deep.ts:5:7 {2}depth 3 · O\(xs × ys × zs\)\n\nNo findings/);
    assert.equal(status, 0);
  });

  it("prints SARIF that its schema accepts", () => {
    const sandbox = Sandbox.project({ ...MIXED, "a b/é#.ts": WASTEFUL, "binary.ts": Buffer.from([0xff, 0, 0, 0xc0]) });
    const args = ["--format", "sarif", "--assumed", "--max-depth", "2", "--costliest", "1"];
    const log: Log = JSON.parse(sandbox.run("check", ...args).stdout);

    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(sarifSchema);
    assert.ok(validate(log), JSON.stringify(validate.errors));
    assert.ok(!validate({ ...log, runs: [{ ...log.runs[0], results: [{ level: "loud" }] }] }));

    const [{ results = [], tool, invocations = [] }] = log.runs;
    const used = new Set(results.map(({ ruleId }) => ruleId));
    assert.deepEqual([...used], ["endless-loop", "invariant", "max-depth", "costly-loop"]);
    for (const id of used) assert.ok(tool.driver.rules!.some((rule) => rule.id === id));
    assert.deepEqual(results[1].locations![0].physicalLocation, {
      artifactLocation: { uri: "a%20b/%C3%A9%23.ts", uriBaseId: "SRCROOT" },
      region: { startLine: 4, startColumn: 9, endLine: 4, endColumn: 24 },
    });
    assert.equal(invocations[0].executionSuccessful, false);
  });

  it("gives each package of a monorepo its own tsconfig", () => {
    const main = `import { keysOf } from "@lib/keys";
export function total(xs: number[], table: Record<string, number>) {
  let sum = 0;
  for (const x of xs) sum += x + keysOf(table).length;
  return sum;
}`;
    const keys = (body: string) => `let calls = 0;\nexport function keysOf(table: Record<string, number>) { ${body} }`;
    const config = JSON.stringify({
      extends: "../../base.json",
      compilerOptions: { paths: { "@lib/*": ["./lib/*"] } },
    });
    const sandbox = new Sandbox({
      "base.json": tsconfig(),
      "packages/pure/tsconfig.json": config,
      "packages/pure/main.ts": main,
      "packages/pure/lib/keys.ts": keys("return Object.keys(table);"),
      "packages/counting/tsconfig.json": config,
      "packages/counting/main.ts": main,
      "packages/counting/lib/keys.ts": keys("calls++; return Object.keys(table);"),
    });
    assert.deepEqual(ranks(sandbox.check("--assumed")), ["packages/pure/main.ts high"]);
  });

  it("says what is wrong with a tsconfig, and goes on", () => {
    const { stdout, stderr } = new Sandbox({ "tsconfig.json": "{ nonsense", "a.ts": WASTEFUL }).run("check");
    assert.match(stderr, /^warning: .*tsconfig\.json/);
    assert.match(stdout, /1 file checked/);
  });
});
