// Which reports `check` shows, in which list, and in which order.
import type { CheckFinding, CheckResult } from "../../shared/check";
import { PAYOFFS } from "../../shared/payoff";
import { type Policy, standingOf } from "../../shared/policy";
import type { Finding } from "../report/report";
import { loopsDeeperThan } from "../report/catalog";
import type { Survey } from "../workspace/answers";
import type { Lines } from "./lines";

export interface Entry {
  readonly finding: Omit<CheckFinding, "rank">;
  readonly standing: "finding" | "suggestion";
  /** A bug comes before any saving, and a matter of style after all. */
  readonly urgency: number;
  readonly saving: number;
}

export function entriesOf(survey: Survey, lines: Lines, policy: Policy, assumed = false): Entry[] {
  const entryOf = (found: Finding, urgency: number): Entry[] => {
    const { span, rule, message, depth, verdict, payoff, saving = 0 } = found;
    const standing = standingOf({ rule, payoff, verdict: assumed && verdict ? "safe" : verdict }, policy);
    const finding = { ...lines.locate(span), rule, message, depth, verdict, payoff };
    return standing ? [{ finding, standing, urgency, saving }] : [];
  };
  return [
    ...survey.findings.flatMap((found) =>
      entryOf(found, found.payoff ? PAYOFFS.indexOf(found.payoff) : PAYOFFS.length),
    ),
    ...loopsDeeperThan(policy.maxDepth, survey.loops).flatMap((found) => entryOf(found, -1)),
  ];
}

/** The sort is stable, so equals stay in the order of files and lines. */
export function ranked(entries: readonly Entry[]): Pick<CheckResult, "findings" | "suggestions"> {
  const isProved = ({ finding }: Entry): number => Number(finding.verdict === "safe");
  const sorted = entries.toSorted(
    (a, b) =>
      b.urgency - a.urgency || b.saving - a.saving || isProved(b) - isProved(a) || b.finding.depth - a.finding.depth,
  );
  const listOf = (wanted: Entry["standing"]): CheckFinding[] =>
    sorted.flatMap(({ finding, standing }, index) => (standing === wanted ? { ...finding, rank: index + 1 } : []));
  return { findings: listOf("finding"), suggestions: listOf("suggestion") };
}
