// What a team sets up: the configuration file, a baseline and --since.
import assert from "node:assert/strict";
import { renameSync, rmSync } from "node:fs";
import { relative } from "node:path";
import type { Log } from "sarif";
import { Selection } from "../../server/cli/selection";
import { HOISTED, Sandbox, WASTEFUL } from "./support";

const json = JSON.stringify;
const ENDLESS =
  "export function spin(n: number) {\n  let sum = 0;\n  for (let i = 0; i < n; ) sum++;\n  return sum;\n}\n";
const ASSUMED = `declare function visit(value: number): void;
export function each(xs: number[], table: Record<string, number>) {
  for (const x of xs) visit(x + Object.keys(table).length);
}
`;
const DEEP = "export function f(xs: number[][]) {\n  for (const x of xs) for (const y of x) if (y > 1) x.pop();\n}\n";

const listed = (reports: readonly { file: string; rule: string }[]) =>
  reports.map(({ file, rule }) => `${file} ${rule}`).sort();

describe("cli: loop-insight.json", () => {
  const policyIn = (sandbox: Sandbox, file: string, flags = {}, text = "") =>
    new Selection({ exclude: [], ...flags }).policyOf({ fileName: sandbox.path(file), text });

  it("sets each rule's level, for check, SARIF and fix", () => {
    const sandbox = Sandbox.project({
      "loop-insight.json": json({ maxDepth: 1, exclude: ["old"], rules: { "endless-loop": "off" } }),
      "a.ts": WASTEFUL + ENDLESS,
      "deep.ts": DEEP,
      "old/a.ts": WASTEFUL,
      "mild/loop-insight.json": json({ rules: { invariant: "suggest" } }),
      "mild/a.ts": WASTEFUL,
      "stern/loop-insight.json": json({ rules: { invariant: "error" } }),
      "stern/a.ts": ASSUMED,
    });
    const { findings, suggestions } = sandbox.check();
    assert.deepEqual(listed(findings), ["a.ts invariant", "deep.ts max-depth", "stern/a.ts invariant"]);
    assert.deepEqual(listed(suggestions), ["mild/a.ts invariant"]);

    const log: Log = JSON.parse(sandbox.run("check", "--format", "sarif", "mild", "stern").stdout);
    assert.deepEqual(
      log.runs[0].results!.map(({ level }) => level),
      ["error", "note"],
    );

    assert.equal(sandbox.run("fix", "--rule", "includes-to-set").stdout, "No fixes to apply.\n");
    assert.equal(sandbox.run("fix").stdout, "a.ts: 1 fix\nApplied 1 fix in 1 file.\n");
    sandbox.run("fix", "--rule", "invariant", "mild");
    assert.equal(sandbox.text("mild/a.ts"), HOISTED);
  });

  it("is overruled by an inner one, by flags and by a comment, and ends at the repository", () => {
    const sandbox = new Sandbox({
      "loop-insight.json": `\uFEFF${json({ minPayoff: "high", maxDepth: 3, rules: { invariant: "off" } })}`,
      "inner/loop-insight.json": json({ $schema: "x", minPayoff: "low", rules: { "max-depth": "error" } }),
      "other/.git/HEAD": "",
    });
    const summary = (...args: [string, object?, string?]) => {
      const { minPayoff, maxDepth, rules } = policyIn(sandbox, ...args);
      return [minPayoff, maxDepth, rules.invariant, rules["max-depth"]];
    };
    assert.deepEqual(summary("a.ts"), ["high", 3, "off", undefined]);
    assert.deepEqual(summary("inner/deeper/a.ts"), ["low", 3, "off", "error"]);
    assert.deepEqual(summary("other/a.ts"), ["medium", undefined, undefined, undefined]);
    const flags = { minPayoff: "medium", maxDepth: 0, rule: ["invariant"] };
    assert.deepEqual(summary("inner/a.ts", flags), ["medium", 0, undefined, "off"]);
    assert.deepEqual(summary("inner/a.ts", {}, "// loop-insight-ignore-file max-depth"), ["low", 3, "off", "off"]);
  });

  it("excludes relative to its own folder, a named file too", () => {
    const sandbox = new Sandbox({
      "app/loop-insight.json": json({ exclude: ["/old", "*.test.ts"] }),
      ...Object.fromEntries(
        ["old/a.ts", "a.test.ts", "app/a.ts", "app/old/a.ts", "app/a.test.ts"].map((it) => [it, ""]),
      ),
    });
    const files = new Selection({ exclude: [] }).filesIn([sandbox.root, sandbox.path("app/old/a.ts")]);
    assert.deepEqual(
      files.map((file) => relative(sandbox.root, file)),
      ["a.test.ts", "app/a.ts", "old/a.ts"],
    );
  });

  it("is refused with the cause, and the nearest name", () => {
    const mistakes = {
      '{ "minPayof": "low" }': /There is no key "minPayof". Did you mean "minPayoff"\?/,
      '{ "rules": { "include-to-set": "off" } }': /There is no rule "include-to-set". Did you mean "includes-to-set"\?/,
      '{ "rules": { "invariant": "warn" } }': /"invariant" must be one of "off", "suggest", "error", but is "warn"/,
      '{ "rules": ["invariant"] }': /"rules" must be an object/,
      '{ "maxDepth": 1.5 }': /"maxDepth" must be a whole number/,
      '{ "exclude": "dist" }': /"exclude" must be a list/,
      "[]": /must hold an object/,
      "{ nonsense": /cannot be read as JSON/,
    };
    const sandbox = new Sandbox({ "a.ts": WASTEFUL });
    for (const [text, message] of Object.entries(mistakes)) {
      sandbox.write("loop-insight.json", text);
      assert.throws(() => policyIn(sandbox, "a.ts"), { message });
    }
    assert.throws(() => policyIn(sandbox, "a.ts", { rule: ["invarient"] }), /Did you mean "invariant"\?/);
    const { status, stderr } = sandbox.run("fix");
    assert.deepEqual([status, stderr.startsWith("error: loop-insight.json: It cannot be read")], [2, true]);
  });
});

describe("cli: a baseline", () => {
  const BASELINE = ["--baseline", "ci/baseline.json"];
  const fingerprints = (sandbox: Sandbox) => {
    const log: Log = JSON.parse(sandbox.run("check", "--format", "sarif").stdout);
    return log.runs[0].results!.map(({ partialFingerprints }) => partialFingerprints!.primaryLocationLineHash);
  };

  it("accepts old reports however their code moves, and fails on a new one", () => {
    const sandbox = Sandbox.project({ "a.ts": WASTEFUL, "b.ts": ENDLESS, "c.ts": ASSUMED });
    const update = sandbox.run("check", ...BASELINE, "--update-baseline");
    assert.equal(update.stdout, "No findings (3 files checked).\nci/baseline.json now accepts 3 reports.\n");
    assert.equal(update.status, 0);
    assert.deepEqual(JSON.parse(sandbox.text("ci/baseline.json")), {
      version: 1,
      files: {
        "../a.ts": { "invariant in urgent: new Set(vipIds)": 1 },
        "../b.ts": { "endless-loop in spin: i<n": 1 },
        "../c.ts": { "invariant in each: Object.keys(table).length": 1 },
      },
    });
    const [before] = fingerprints(sandbox).slice(1);

    const reformatted = WASTEFUL.replace("(vipIds)", "(\n      vipIds,\n    )");
    sandbox.write("a.ts", WASTEFUL.replace("urgent", "copy") + reformatted);
    sandbox.write("b.ts", ENDLESS.replace("spin", "renamed"));
    renameSync(sandbox.path("c.ts"), sandbox.path("moved.ts"));
    const { status, findings, suggestions } = sandbox.check(...BASELINE);
    assert.deepEqual([status, findings.map(({ file, line }) => `${file}:${line}`), suggestions], [1, ["a.ts:4"], []]);
    const after = fingerprints(sandbox);
    assert.deepEqual([new Set(after).size, after.includes(before)], [4, true]);
  });

  it("keeps what a partial update has not looked for, and says what is gone", () => {
    const files = {
      "a.ts": { "invariant in f: old()": 2, "max-depth in f: for": 1 },
      "b.ts": { "invariant in g: x": 1 },
    };
    const sandbox = Sandbox.project({
      "baseline.json": json({ version: 1, files: { ...files, "deleted.ts": files["b.ts"] } }),
      "a.ts": "",
      "b.ts": "",
    });
    const args = ["check", "--baseline", "baseline.json", "--rule", "invariant", "a.ts"];
    assert.match(sandbox.run(...args).stdout, /accepts 0 reports. It also lists 3 that are gone/);
    sandbox.run(...args, "--update-baseline");
    assert.deepEqual(JSON.parse(sandbox.text("baseline.json")).files, {
      ...files,
      "a.ts": { "max-depth in f: for": 1 },
    });
  });

  it("is neither read nor overwritten if it is something else", () => {
    const files = { "package.json": json({ version: "1.0.0" }), "newer.json": json({ version: 2 }) };
    const sandbox = Sandbox.project({ ...files, "a.ts": "" });
    const mistakes: [string[], RegExp][] = [
      [["--baseline", "missing.json"], /there is no baseline "missing.json"; --update-baseline writes it/],
      [["--baseline", "package.json", "--update-baseline"], /it is not one, or is damaged/],
      [["--baseline", "newer.json"], /it has version 2/],
      [["--update-baseline"], /needs --baseline/],
    ];
    for (const [args, message] of mistakes) {
      const { status, stderr } = sandbox.run("check", ...args);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
    assert.equal(sandbox.text("package.json"), files["package.json"]);
  });
});

describe("cli: --since", () => {
  const names = ["same.ts", "theirs.ts", "committed.ts", "edited.ts", "deleted.ts"];

  it("takes what the branch has changed, committed or not", () => {
    const sandbox = new Sandbox(Object.fromEntries(names.map((name) => [`src/${name}`, "1"])));
    const changed = (since: string) =>
      new Selection({ exclude: [], since })
        .requireFilesIn([sandbox.path("src")])
        .map((file) => relative(sandbox.root, file));
    const commit = (name: string) => {
      sandbox.write(`src/${name}`, "2");
      sandbox.git("commit", "--all", "--message", name);
    };
    assert.throws(() => changed("main"), /--since: git says: not a git repository/);
    sandbox.git("init", "--initial-branch", "main");
    sandbox.git("add", ".");
    sandbox.git("commit", "--message", "first");
    sandbox.git("branch", "feature");
    commit("theirs.ts");
    const { status, stdout } = sandbox.run("check", "--since", "HEAD");
    assert.deepEqual([status, stdout], [0, "No findings (0 files checked).\n"]);

    sandbox.git("switch", "feature");
    commit("committed.ts");
    sandbox.write("src/edited.ts", "2");
    sandbox.write("src/new é.ts", "2");
    rmSync(sandbox.path("src/deleted.ts"));
    assert.deepEqual(changed("main"), ["src/committed.ts", "src/edited.ts", "src/new é.ts"]);
    for (const ref of ["nowhere", "--output=x"]) assert.throws(() => changed(ref), /git knows no commit/);
  });
});
