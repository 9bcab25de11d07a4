import assert from "node:assert/strict";
import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { fixFile } from "../../server/cli/fix";
import { BY_DEFAULT, HOISTED, Sandbox, WASTEFUL } from "./support";

const SEVERAL = `export function label(rows: string[], table: Record<string, string>, query: string) {
  const labels: string[] = [];
  for (const row of rows) {
    const keys = Object.keys(table);
    const known = new Set(keys);
    if (row.startsWith(query.split(",").join(" "))) labels.push(row);
    if (known.has(row) || row.includes(query)) labels.push(row);
  }
  return labels;
}
`;

const ASSUMED = `declare function visit(value: number): void;
export function each(xs: number[], table: Record<string, number>) {
  for (const x of xs) visit(x + Object.keys(table).length);
}
`;

describe("cli: fix", () => {
  it("applies safe fixes until check finds none, and exits with 0", () => {
    const sandbox = Sandbox.project({ "a.ts": WASTEFUL, "b.ts": SEVERAL, "assumed.ts": ASSUMED });
    const { status, stdout, stderr } = sandbox.run("fix");
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
    assert.match(stdout, /^a.ts: 1 fix\nb.ts: \d fixes\nApplied \d fixes in 2 files.\n$/);
    assert.equal(sandbox.text("a.ts"), HOISTED);
    assert.equal(sandbox.text("assumed.ts"), ASSUMED);
    assert.equal(sandbox.check().status, 0);
    assert.equal(sandbox.run("fix").stdout, "No fixes to apply.\n");
  });

  it("leaves out what --min-payoff leaves out", () => {
    const sandbox = Sandbox.project({ "b.ts": SEVERAL });
    sandbox.run("fix", "--min-payoff", "high");
    assert.deepEqual(
      sandbox.check().findings.map(({ payoff }) => payoff),
      ["medium"],
    );
  });

  it("prints with --diff a patch that git applies, and writes nothing", () => {
    const names = ["a.ts", "src/with space.ts", "src/naïve 日本.ts", 'src/"quoted"\t.ts'];
    const sandbox = Sandbox.project(Object.fromEntries(names.map((name) => [name, WASTEFUL])));
    const { status, bytes, stderr } = sandbox.run("fix", "--diff");
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "Would apply 4 fixes in 4 files.\n" });
    for (const name of names) assert.equal(sandbox.text(name), WASTEFUL);

    sandbox.write("fixes.patch", bytes);
    sandbox.exec("git", "apply", "fixes.patch");
    for (const name of names) assert.equal(sandbox.text(name), HOISTED);
  });

  it("replaces a file in one step, and keeps its mode and the links to it", () => {
    const sandbox = Sandbox.project({ "real.ts": WASTEFUL });
    const path = sandbox.path("real.ts");
    chmodSync(path, 0o764);
    symlinkSync("real.ts", sandbox.path("link.ts"));
    const before = statSync(path);

    sandbox.run("fix", "link.ts");
    assert.equal(sandbox.text("real.ts"), HOISTED);
    assert.notEqual(statSync(path).ino, before.ino, "it was written in place");
    assert.equal(statSync(path).mode, before.mode);
    assert.ok(lstatSync(sandbox.path("link.ts")).isSymbolicLink());
    assert.deepEqual(readdirSync(sandbox.root).sort(), ["link.ts", "real.ts", "tsconfig.json"]);
  });

  it("does not declare one name in two scripts that share their top level", () => {
    const script =
      'for (const word of Object.keys(globalThis as object)) if (new Intl.Collator("en").compare(word, "a")) break;\n';
    const sandbox = Sandbox.project({ "a.ts": script, "b.ts": script });
    const namesIn = (text: string) => new Set(text.match(/(?<=const )\w+(?= = new Intl)/g));
    assert.equal(namesIn(sandbox.run("fix", "--diff").stdout).size, 2);
    sandbox.run("fix");
    assert.equal(namesIn(sandbox.text("a.ts") + sandbox.text("b.ts")).size, 2);
  });

  // The real analysis can be neither paused nor made to err, so these two stand in for it.
  const edits = [{ start: 0, end: 0, text: "// edited\n" }];
  const analysis = {
    hoistAll: async () => ({ count: 1, assumptions: [], edits }),
    newCompileErrors: async () => [],
    hasDiskChanged: async () => false,
    update() {},
    recheck() {},
  };

  it("leaves a file alone that changed meanwhile", async () => {
    const sandbox = new Sandbox({ "a.ts": WASTEFUL });
    const newCompileErrors = async () => (sandbox.write("a.ts", "// saved by an editor"), []);
    const fixing = fixFile(sandbox.path("a.ts"), BY_DEFAULT, { ...analysis, newCompileErrors });
    await assert.rejects(fixing, { message: "it changed while it was being analyzed" });
    assert.equal(sandbox.text("a.ts"), "// saved by an editor");
  });

  it("leaves a file alone if the result would not compile", async () => {
    const sandbox = new Sandbox({ "a.ts": WASTEFUL });
    const newCompileErrors = async () => ["Cannot find name 'x'."];
    const fixing = fixFile(sandbox.path("a.ts"), BY_DEFAULT, { ...analysis, newCompileErrors });
    await assert.rejects(fixing, { message: "the result would not compile: Cannot find name 'x'." });
    assert.equal(sandbox.text("a.ts"), WASTEFUL);
  });

  it("fixes a file that has other compile errors", () => {
    const error = "export const wrong: number = 'text';\n";
    const sandbox = Sandbox.project({ "a.ts": WASTEFUL + error });
    assert.equal(sandbox.run("fix").status, 0);
    assert.equal(sandbox.text("a.ts"), HOISTED + error);
  });
});
