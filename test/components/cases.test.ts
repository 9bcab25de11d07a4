// test/fixtures/components/README.md describes the cases.
import assert from "node:assert/strict";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Lines } from "../../server/cli/lines";
import type { CheckFinding } from "../../shared/check";
import { BIN, ROOT, Sandbox, tsconfig, WASTEFUL } from "../cli/support";
import { pageOf } from "./frameworks";

const withoutMarks = (text: string) => text.replace(/[⟦⟧⟪⟫]/g, "");
const outsideScripts = (text: string) => text.replace(/<script[^]*?<\/script>|^---[^]*?---/g, "");

function fileOf(name: string, marked: string) {
  const text = withoutMarks(marked);
  const [start, end] = ["⟦", "⟧"].map((mark) => withoutMarks(marked.split(mark)[0]).length);
  return { name, text, mark: new Lines(name, text).locate({ start, end }) };
}

const CASES = ["vue", "svelte", "astro"].flatMap((format) => {
  const [, ...sections] = readFileSync(join(ROOT, `test/fixtures/components/${format}.components`), "utf8").split(
    /^--- /m,
  );
  return sections.map((section) => {
    const [, name, expectation, words = "", text] = /^(\S+)(?: \| (\w+)(?:: (.*))?)?\n([^]*)/.exec(section)!;
    const control = text.includes("⟪") ? fileOf(`${format}/Control${name}`, text.replace(/⟪[^]*?⟫/g, "")) : undefined;
    const expected = words.replaceAll("\\n", "\n").replaceAll("\\t", "\t");
    return { expectation, expected, control, file: fileOf(`${format}/${name}`, text) };
  });
});

describe("components on the command line", () => {
  let sandbox: Sandbox;
  let reports: CheckFinding[];
  let warnings: string;

  before(() => {
    const files = CASES.flatMap(({ file, control }) => (control ? [file, control] : [file]));
    sandbox = new Sandbox({
      "tsconfig.json": tsconfig({ jsx: "preserve", types: [] }),
      ...Object.fromEntries(files.map(({ name, text }) => [name, text])),
    });
    symlinkSync(join(ROOT, "node_modules"), sandbox.path("node_modules"), "junction");
    const checked = sandbox.run("check", "--format", "json");
    const result = JSON.parse(checked.stdout);
    assert.deepEqual([result.files, result.skipped], [files.length, []]);
    [reports, warnings] = [[...result.findings, ...result.suggestions], checked.stderr];
    const { status, stderr } = sandbox.run("fix", "--min-payoff", "low");
    assert.equal(status, 0, stderr);
  });

  it("warns of nothing else", () => {
    const noted = CASES.filter(({ expectation, file }) => expectation === "noted" || file.text.includes('lang="pug"'));
    const files = noted.flatMap(({ file, control }) => (control ? [file.name, control.name] : [file.name]));
    const lines = warnings.trimEnd().split("\n");
    assert.deepEqual(lines.map((line) => /\w+\/\w+\.\w+(?=:\d)/.exec(line)?.[0] ?? line).sort(), files.sort());
  });

  const reportAt = ({ mark }: ReturnType<typeof fileOf>) =>
    reports.find((report) => Object.entries(mark).every(([key, value]) => report[key as keyof typeof mark] === value));

  for (const { expectation, expected, file, control } of CASES.filter(({ expectation }) => expectation)) {
    it(`${file.name} is ${expectation}`, async () => {
      const [after, report] = [sandbox.text(file.name), reportAt(file)];
      if (expectation === "fixed") {
        assert.equal(report?.verdict, "safe");
        assert.ok(after.includes(expected), after);
      } else if (expectation === "kept") {
        assert.notEqual(report?.verdict, "safe");
        const line = file.text.split("\n")[file.mark.line - 1];
        assert.ok(after.includes(line), after);
        if (control) assert.equal(reportAt(control)?.verdict, "safe");
      } else if (expectation === "quiet") {
        assert.deepEqual(
          reports.filter((other) => other.file === file.name),
          [],
        );
        assert.ok(reportAt(control!));
      } else {
        assert.equal(after, file.text);
        assert.equal(report?.verdict, undefined);
        const said = expectation === "noted" ? warnings : report?.message;
        assert.ok(said?.includes(expected), said);
      }
      if (after === file.text) return;
      if (!file.name.endsWith(".ts")) assert.equal(outsideScripts(after), outsideScripts(file.text));
      const path = sandbox.path(file.name);
      assert.equal(await pageOf(path, after), await pageOf(path, file.text));
    });
  }
});

it("loads only the parsers of the components that a project has", () => {
  const sandbox = Sandbox.project({ "orders.ts": WASTEFUL });
  const loaded = () => {
    const { stderr } = sandbox.spawn([process.execPath, BIN, "check"], { env: { NODE_DEBUG: "module" } });
    return [...new Set(stderr.match(/\w+(?=[\\/]parser\.js)/g))];
  };
  assert.deepEqual(loaded(), []);
  sandbox.write("Empty.svelte", "");
  assert.deepEqual(loaded(), ["svelte"]);
});
