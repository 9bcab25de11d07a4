// What the fields of a case's first line ask for. test/fixtures/cases/README.md lists them.
import assert from "node:assert/strict";
import { applyEdits } from "../../server/edits/text-edit";
import { buildFlowGraph } from "../../server/flow/build";
import { keywordSpanOf } from "../../server/flow/loops";
import type { Fix, LoopReport } from "../../server/report/report";
import { TRANSFORMATIONS } from "../../server/rules/transformations/list";
import { analyzedRoutineOf } from "../../server/syntax/callbacks";
import { nodeCovering } from "../../server/syntax/nodes";
import { routineAround } from "../../server/syntax/routines";
import { type Payoff, PAYOFFS } from "../../shared/payoff";
import { execute } from "../support/execute";
import { reportOf } from "../support/program";
import type { Subject } from "./subject";

/** A case with one of these is a program that prints something, and so can be run before and after. */
export const RUNNABLE = ["hoist", "assume", "rewrite", "keep", "risky", "intact"];

const WORDS: Record<string, (subject: Subject) => void> = {
  hoist(subject) {
    assert(hasSavingFix(subject, "safe"), "No safe fix makes the mark run less often.");
    assert.match(subject.hover() ?? "", /invariant/i);
  },
  assume(subject) {
    assert(!hasSavingFix(subject, "safe"), "The fix is safe, not assumed.");
    assert(hasSavingFix(subject, "assumed"), "No assumed fix makes the mark run less often.");
    assert.match(subject.hover() ?? "", /invariant/i);
  },
  // These three say which fixes must leave the program intact, and check.ts sees to that.
  keep: assertIsTrap,
  risky: assertIsTrap,
  intact() {},
  safe: (subject) => assert.equal(verdictAtMark(subject), "safe"),
  assumed: (subject) => assert.equal(verdictAtMark(subject), "assumed"),
  blocked: (subject) => assert(!subject.fixes.some((fix) => subject.coversMark(fix)), "A fix covers the mark."),
  rewrite(subject) {
    const finding = rewritesAtMark(subject).find(({ verdict }) => verdict === "safe");
    assert(finding, "No safe rewrite is reported at the mark.");
  },
  "no rewrite": (subject) => assert.deepEqual(rewritesAtMark(subject), []),
  plain: (subject) => assert(!isLazy(subject), "The edit is lazy."),
  lazy: (subject) => assert(isLazy(subject), "The edit is plain."),
  ...Object.fromEntries(PAYOFFS.map((payoff) => [payoff, (subject: Subject) => assertPayoff(subject, payoff)])),
  quiet: ({ insight, file }) => assert.deepEqual(reportOf(insight, file, "medium").findings, []),
  "by hand": (subject) =>
    assert(
      subject.findingsAtMark().some(({ payoff, verdict }) => payoff === "high" && !verdict),
      "No suggestion without a fix is at the mark.",
    ),
  warns: (subject) =>
    assert(
      subject.report.findings.some(({ rule }) => rule === "endless-loop"),
      "Nothing warns.",
    ),
  "no hover": (subject) => assert.equal(subject.hover(), undefined),
  "no loop": (subject) => assert.equal(loopAtMark(subject), undefined),
  linear: (subject) => assert.equal(costAtMark(subject), ""),
};

/** Fields of the form `name: pattern`, with the text that the pattern must match. */
const TEXTS: Record<string, (subject: Subject) => string> = {
  hover: (subject) => subject.hover() ?? "",
  title: (subject) => chosenFix(subject).title,
  edit: (subject) => subject.textAfter(chosenFix(subject)),
  message: (subject) =>
    subject
      .findingsAtMark()
      .map(({ message }) => message)
      .join("\n"),
  finding: (subject) =>
    subject
      .findingsAtMark()
      .filter(({ rule }) => rule !== "invariant")
      .map(({ rule, verdict }) => `${verdict ?? "unfixed"} ${rule}`)
      .join("\n") || "none",
  cost: costAtMark,
  ...Object.fromEntries(
    TRANSFORMATIONS.map(({ id }) => [id, (subject: Subject) => describeTransformation(subject, id)]),
  ),
};

export function checkExpectation(subject: Subject, field: string): void {
  const [, name, pattern] = /^([\w-]+): (.*)/.exec(field) ?? [];
  if (Object.hasOwn(WORDS, field)) WORDS[field](subject);
  else if (Object.hasOwn(TEXTS, name)) assert.match(TEXTS[name](subject), new RegExp(pattern, "s"));
  else if (/^(depth \d|never repeats)/.test(field))
    assert.match(summaryOfLoop(subject), new RegExp(`^${field}(?!\\d)`));
  else assert.fail(`"${field}" is not an expectation.`);
}

export function checkFixedText(subject: Subject, expected: string): void {
  assert.equal(subject.textAfter(chosenFix(subject)), expected);
}

/** A case against hoisting proves nothing unless the wrong hoist would show in what it prints. */
function assertIsTrap(subject: Subject): void {
  const { files, mark } = subject.testCase;
  const text = applyEdits(subject.file.text, [
    { start: mark.start, end: mark.start, text: "(globalThis.firstValue ??= [" },
    { start: mark.end, end: mark.end, text: "])[0]" },
  ]);
  assert.notDeepEqual(execute(subject.filesWith(text)), execute(files), "Reusing the mark's first value does no harm.");
}

function hasSavingFix(subject: Subject, verdict: "safe" | "assumed"): boolean {
  return subject.fixes.some((fix) => fix.verdict === verdict && subject.saves(fix));
}

/** That of the first fix that covers the mark and is not refused. */
function verdictAtMark(subject: Subject): Fix["verdict"] | undefined {
  return subject.fixes.find((fix) => !fix.refusal && subject.coversMark(fix))?.verdict;
}

function rewritesAtMark(subject: Subject) {
  return subject
    .findingsAtMark()
    .flatMap((finding) => (finding.rule === "includes-to-set" || finding.rule === "shared-collator" ? [finding] : []));
}

function chosenFix(subject: Subject) {
  return subject.chosenFix() ?? assert.fail("There is no fix at the mark.");
}

function describeTransformation({ fixes }: Subject, id: string): string {
  const fix = fixes.find(({ transformation }) => transformation === id) ?? assert.fail(`The mark has no ${id}.`);
  return fix.refusal ?? `${fix.verdict}: ${fix.title}`;
}

function isLazy(subject: Subject): boolean {
  return chosenFix(subject).edits.some(({ text }) => text.includes("??="));
}

function assertPayoff(subject: Subject, expected: Payoff): void {
  const findings = subject.findingsAtMark();
  const finding = findings.find((finding) => subject.coversMark(finding)) ?? findings[0];
  assert(finding && "payoff" in finding, "Nothing is reported at the mark.");
  assert.equal(finding.payoff, expected);
}

function loopAtMark({ report, testCase }: Subject): LoopReport | undefined {
  return report.loops.find(({ span }) => span.start === testCase.mark.start);
}

function costAtMark(subject: Subject): string {
  return (loopAtMark(subject) ?? assert.fail("No loop is reported at the mark.")).cost?.text ?? "";
}

/** Such as "depth 2 · O(rows × columns)". */
function summaryOfLoop(subject: Subject): string {
  const { file, report, testCase } = subject;
  const cost = costAtMark(subject);
  const host = analyzedRoutineOf(routineAround(nodeCovering(file, testCase.mark)), isLoop);
  const { sourceLoops, loopNest } = buildFlowGraph(host, isLoop);
  const { header } = sourceLoops.find(({ node }) => keywordSpanOf(node).start === testCase.mark.start)!;
  const depth = loopNest.loopHeadedBy(header)?.depth;
  return depth ? `depth ${depth}${cost && ` · ${cost}`}` : "never repeats";

  function isLoop({ method }: { method: { end: number } }): boolean {
    return report.loops.some(({ span }) => span.end === method.end);
  }
}
