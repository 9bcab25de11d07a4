import assert from "node:assert/strict";
import ts from "typescript";
import type { Fix } from "../../server/report/report";
import { findAll } from "../../server/syntax/nodes";
import type { Case } from "../support/cases";
import { flawOfEdits, flawOfLayout } from "../support/edits";
import { execute } from "../support/execute";
import { allFixes, compile, compileErrors, sourceOf } from "../support/program";
import { checkExpectation, checkFixedText, RUNNABLE } from "./expectations";
import { Subject } from "./subject";

/** The entry's text after one fix, or after hoist-all. */
interface Variant {
  readonly title: string;
  readonly text: string;
  readonly mustBehave: boolean;
}

/** Throws unless the case's expectations hold and no fix anywhere in its first file does harm. */
export function checkCase(testCase: Case): void {
  // Any case is intact if nothing is offered.
  const expectsSomething = testCase.expectations.some((field) => field !== "intact");
  assert(expectsSomething, 'The case needs a verdict, such as "safe", "assumed" or "blocked".');
  const subject = new Subject(testCase);
  const variants = variantsOf(subject);
  const ownErrors = compileErrors(subject.program, subject.file);
  if (!testCase.settings.includes("broken"))
    assert.equal(ownErrors[0], undefined, `The case itself has ${ownErrors[0]}`);
  checkVariants(subject, variants, ownErrors);
  checkReportAgainstFixes(subject);
  try {
    for (const field of testCase.expectations) checkExpectation(subject, field);
    if (testCase.fixed) checkFixedText(subject, testCase.fixed);
  } catch (error) {
    if (error instanceof Error) error.message += `\n${describeMark(subject)}`;
    throw error;
  }
}

function variantsOf(subject: Subject): Variant[] {
  const { testCase, insight, file } = subject;
  const variantOf = (fix: Fix, isAssumptionTrue: boolean): Variant => {
    assert.equal(flawOfEdits(fix.edits), undefined, `"${fix.title}" ${flawOfEdits(fix.edits)}`);
    return { title: fix.title, text: subject.textAfter(fix), mustBehave: fix.verdict === "safe" || isAssumptionTrue };
  };
  const variants = [
    ...allFixes(insight, file).map((fix) => variantOf(fix, false)),
    ...subject.fixes
      .filter(({ refusal }) => !refusal)
      .map((fix) => variantOf(fix, !testCase.expectations.includes("risky"))),
    ...(["low", "medium"] as const).map((payoff) => ({
      title: `Hoist all at ${payoff} payoff`,
      text: subject.textAfterHoistAll(payoff),
      mustBehave: true,
    })),
  ];
  // Of equal texts the map keeps the last, which must be the one that is held to the most.
  variants.sort((a, b) => Number(a.mustBehave) - Number(b.mustBehave));
  return [...new Map(variants.map((variant) => [variant.text, variant])).values()].filter(
    ({ text }) => text !== file.text,
  );
}

function checkVariants(subject: Subject, variants: Variant[], ownErrors: string[]): void {
  const { entry, files, expectations } = subject.testCase;
  const before = expectations.some((field) => RUNNABLE.includes(field)) ? execute(files) : undefined;
  if (before)
    assert(before.output && !before.error, `The case itself must print and end: ${before.error ?? "no output"}`);
  if (variants.length === 0) return;

  // A new checker is the dearest step, so one program holds all variants.
  const siblings = Object.fromEntries(variants.map(({ text }, i) => [`${i}.${entry}`, text]));
  const program = compile({ ...files, ...siblings }, subject.program.getCompilerOptions());
  variants.forEach(({ title, text, mustBehave }, i) => {
    const fail = (flaw: string) => assert.fail(`"${title}" ${flaw}\n\n${text}\n${describeMark(subject)}`);
    const file = sourceOf(program, `${i}.${entry}`);
    const error = compileErrors(program, file).find((error) => !ownErrors.includes(error));
    if (error) fail(`adds a compile error: ${error}`);
    const flaw = flawOfLayout(subject.file, file);
    if (flaw) fail(flaw);
    if (!before || !mustBehave) return;
    const [was, is] = [before, execute(subject.filesWith(text))].map((run) => JSON.stringify(run));
    if (was !== is) fail(`changes behaviour: ${was} became ${is}`);
  });
}

/** What a diagnostic promises, the light bulb and the hover there must keep. Any other hover must at least answer. */
function checkReportAgainstFixes({ insight, file, report }: Subject): void {
  for (const finding of report.findings) {
    if (!finding.payoff) continue;
    const fixes = insight.fixesAt(file, finding.span);
    assert(
      !finding.verdict || fixes.some(({ verdict }) => verdict === finding.verdict),
      `No ${finding.verdict} fix for "${finding.message}"`,
    );
    assert(insight.explain(file, finding.span.start), `No hover for "${finding.message}"`);
  }
  for (const node of findAll(file, ts.isIdentifier)) insight.explain(file, node.getStart());
}

function describeMark(subject: Subject): string {
  const fixes = subject.fixes.map(
    (fix) => `── ${fix.verdict} fix at the mark: ${fix.title}\n${subject.textAfter(fix)}`,
  );
  return [`── hover at the mark\n${subject.hover() ?? "(none)"}`, ...fixes].join("\n");
}
