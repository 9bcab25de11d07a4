// The parts of a hover that all rules have in common.
import type { Worth, WorthReason } from "../cost/payoffs";
import { rewrite } from "../edits/rewrite";
import type { Project } from "../effects/project";
import { code, link, list, paragraph, type Phrase, plainText, type Section, series } from "./phrases";
import type { Plan, PlannedFix } from "./rule";
import { describeAssumption } from "./wording";

export const BY_HAND: Phrase = ["Compute it once, ahead of the loop."];

export function explainPlan(project: Project, { explanation = [], assumptions, worth, fix, advice }: Plan): Section[] {
  const remedy = fix ? explainFix(project, fix) : advice ? [paragraph(...advice)] : [];
  return [
    paragraph(...explanation),
    ...explainAssumptions(assumptions),
    ...(worth ? [explainWorth(worth)] : []),
    ...remedy,
  ];
}

export function explainAssumptions(assumptions: Plan["assumptions"]): Section[] {
  const items = assumptions.map((assumption) => [...describeAssumption(assumption), " (", link(assumption.at), ")"]);
  return items.length > 0 ? [paragraph("This assumes that:"), ...list(items)] : [];
}

const REASONS: Readonly<Record<WorthReason, string>> = {
  cheap: "It takes a few nanoseconds, so a fix is unlikely to make the loop faster.",
  "unknown cost": "It runs code that cannot be seen, and whose cost is not known.",
  "short list": "The list is short",
  "fixed list": "The list does not grow with the data",
  "few passes": "The loop makes few passes",
  "one key": "Only the pass for one key gets here.",
  "error path": "It runs only after an error.",
  test: "This is a test, which is run for its assertions.",
  "beside a request": "Each pass awaits, and this is nothing beside that wait.",
  "small share": "It is a small share of what a pass does.",
  small: "It is little work, but each pass repeats it and does not do much else.",
  "most of a pass": "It is most of what a pass does, and the passes far outnumber the elements.",
  "may stop early": "The loop stops at its first hit, which may come before an index has paid for itself.",
  "hoisted once": "It already stands ahead of the inner loop, where most of the saving is.",
  grows: "Each pass repeats a walk over a collection, so the saving grows with the data.",
  "cache misses": "Once the data outgrows the cache, each pass waits for memory.",
  "heavy call": "Each pass repeats a call that is known to be costly.",
  request: "Each pass waits for a round trip of its own.",
};

export function explainWorth({ payoff, reason, bound }: Worth): Section {
  return paragraph(`Payoff: ${payoff}. ${REASONS[reason]}${bound === undefined ? "" : `: about ${bound} at most.`}`);
}

export function explainFix(project: Project, fix: PlannedFix | undefined): Section[] {
  const { changes, stopped } = rewrite(project, fix ? [fix] : []);
  const change = fix && changes.get(fix);
  const advice = fix && stopped.get(fix)?.advice;
  if (advice) return [paragraph(advice)];
  if (!fix || !change)
    return [
      paragraph("There is no quick fix: no place ahead of the loop would keep the code and its types as they are."),
    ];
  if (change.lines.length === 0) return [];
  const text = change.lines.map((line) => `${line.code};`).join("\n");
  const lead = fix.whyLazy
    ? [
        `It ${fix.whyLazy}, so the fix computes it on first use, with `,
        code(`${change.name} ??=`),
        ", and puts this ahead of the loop:",
      ]
    : ["The fix puts this ahead of the loop:"];
  return [paragraph(...lead), { kind: "code", text }];
}

/** For a fix that has been made without a look at its hover. */
export function describeAssumptions({ node, assumptions }: Plan): string {
  const clauses = [...new Set(assumptions.map((assumption) => plainText(describeAssumption(assumption))))];
  return plainText(["The fix for ", code(node), " assumes that ", ...series(clauses), "."]);
}
