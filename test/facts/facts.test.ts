// If a judgement reads other code without asking, its report outlives an edit that makes it wrong.
import assert from "node:assert/strict";
import { join } from "node:path";
import fc from "fast-check";
import { identityOf, startOf } from "../../server/facts/node-text";
import { routinesWithLoops } from "../../server/flow/loops";
import type { Routine } from "../../server/syntax/routines";
import { Insight } from "../../server/report/insight";
import type { RoutineReport } from "../../server/report/report";
import { CASES_FOLDER, caseFileNames, readCases } from "../support/cases";
import { compile, type Files, sourceOf } from "../support/program";
import { runs } from "../workspace/keystrokes";
import { mutated } from "./mutations";

/** Cases that share a program take each other's members for implementations, so only a few do. */
const CASES_PER_PROGRAM = 12;

function hostsOf(files: Files) {
  const program = compile(files);
  return { program, hosts: Object.keys(files).flatMap((name) => routinesWithLoops(sourceOf(program, name))) };
}

function textOf(report: RoutineReport, host: Routine): string {
  return JSON.stringify(report, (key, value) => (key === "start" || key === "end" ? value - startOf(host) : value));
}

/** For each host that both have: whether its facts hold in `after`, and whether its report does. */
function compare(before: Files, after: Files) {
  const [old, now] = [hostsOf(before), hostsOf(after)];
  const [judge, checker, oracle] = [old, now, now].map(({ program }) => new Insight(program));
  const earlier = new Map(old.hosts.map((host) => [identityOf(host), host]));
  // In another order, which must not matter.
  const judgements = new Map(old.hosts.toReversed().map((host) => [host, judge.judge(host, "low")]));
  return now.hosts.flatMap((host) => {
    const twin = earlier.get(identityOf(host));
    if (!twin) return [];
    const { facts, report } = judgements.get(twin)!;
    const isConfirmed = checker.confirm(host, facts) !== undefined;
    const isRight = textOf(report, twin) === textOf(oracle.report(host, "low"), host);
    return { text: host.getSourceFile().text, isConfirmed, isRight };
  });
}

describe("the facts of a report", () => {
  const groups = caseFileNames().flatMap((fileName) => {
    const cases = readCases(join(CASES_FOLDER, fileName)).filter(({ files }) => Object.keys(files).length === 1);
    const named = cases.map(({ entry, files }, index) => [`${index}-${entry}`, files[entry]] as const);
    return Array.from({ length: Math.ceil(named.length / CASES_PER_PROGRAM) }, (_, group) =>
      named.slice(group * CASES_PER_PROGRAM, (group + 1) * CASES_PER_PROGRAM),
    );
  });

  it("hold in another program of the same text", () => {
    const outcomes = groups.flatMap((group) => compare(Object.fromEntries(group), Object.fromEntries(group)));
    assert.ok(outcomes.length > 1000);
    assert.deepEqual(
      outcomes.filter(({ isConfirmed, isRight }) => !isConfirmed || !isRight),
      [],
    );
  });

  it("hold after an edit elsewhere only if the report does", function () {
    this.timeout(0);
    const counts = { confirmed: 0, changed: 0 };
    const property = fc.property(fc.noBias(fc.constantFrom(...groups)), fc.noBias(fc.gen()), (group, generate) => {
      const pick = <T>(items: readonly T[]) => items[generate(() => fc.noBias(fc.nat(items.length - 1)))];
      const after = group.map(([name, text]) => [name, mutated(name, text, pick)]);
      for (const { text, isConfirmed, isRight } of compare(Object.fromEntries(group), Object.fromEntries(after))) {
        assert.ok(isRight || !isConfirmed, text);
        counts.confirmed += Number(isConfirmed);
        counts.changed += Number(!isRight);
      }
    });
    fc.assert(property, { ...runs(100), endOnFailure: true });
    assert.ok(counts.confirmed > 300 && counts.changed > 30, JSON.stringify(counts));
  });

  it("include the names under which a variable is exported", () => {
    const version = (name: string) => ({
      "main.ts": `import * as lib from "./lib";
        export function f(rows: string[], it: { label: string } = lib) {
          for (const row of rows) { console.log(row, it.label.split(",").length); lib.bump(); }
        }`,
      "lib.ts": `let text = "t"; export { text as ${name} }; export function bump() { text += "u"; }`,
    });
    const [{ isConfirmed, isRight }] = compare(version("label"), version("other"));
    assert.deepEqual({ isConfirmed, isRight }, { isConfirmed: false, isRight: false });
  });
});
