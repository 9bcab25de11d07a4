// Which reports of a file are listed, and as what.
import type { Location } from "../../shared/check";
import { PAYOFFS } from "../../shared/payoff";
import { type Policy, standingOf } from "../../shared/policy";
import type { Entry, LoopEntry } from "../../shared/ranking";
import type { Finding, Span } from "../report/report";
import { loopsDeeperThan } from "../report/catalog";
import type { Survey } from "./answers";

interface Locator {
  locate(span: Span): Location;
}

export function entriesOf(survey: Survey, lines: Locator, policy: Policy, assumed = false): Entry[] {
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

export function loopEntriesOf({ loops }: Survey, lines: Locator): LoopEntry[] {
  return loops.flatMap(({ span, depth, cost }) => {
    if (!cost) return [];
    const { text, estimate, hasHiddenLoop } = cost;
    return { loop: { ...lines.locate(span), cost: text, depth }, estimate, hasHiddenLoop };
  });
}
