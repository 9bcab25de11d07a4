// Which reports of a file are listed, and as what.
import type { Location } from "../../shared/check";
import { isHot } from "../../shared/cpu-share";
import { PAYOFFS } from "../../shared/payoff";
import { type Policy, standingOf } from "../../shared/policy";
import type { Entry, LoopEntry } from "../../shared/ranking";
import { loopsDeeperThan } from "../report/catalog";
import type { Finding, Span } from "../report/report";
import type { Loop, Survey } from "./answers";

interface Locator {
  locate(span: Span): Location;
}

export function entriesOf(survey: Survey, lines: Locator, policy: Policy, assumed = false): Entry[] {
  const entryOf = (found: Finding, urgency: number): Entry[] => {
    const { span, rule, message, depth, verdict, payoff, saving = 0, cpuShare } = found;
    const standing = standingOf({ rule, payoff, cpuShare, verdict: assumed && verdict ? "safe" : verdict }, policy);
    const finding = { ...lines.locate(span), rule, message, depth, verdict, payoff, cpuShare };
    return standing ? [{ finding, standing, urgency, saving }] : [];
  };
  return [
    ...survey.findings.flatMap((found) =>
      entryOf(found, found.payoff ? PAYOFFS.indexOf(found.payoff) : PAYOFFS.length),
    ),
    ...loopsDeeperThan(policy.maxDepth, survey.loops).flatMap((found) => entryOf(found, -1)),
  ];
}

/** The loops that are more than linear, or that a profile shows to be hot. */
export function loopEntriesOf(
  { loops }: Survey,
  lines: Locator,
  blockers?: ReadonlyMap<Loop, string | undefined>,
): LoopEntry[] {
  return loops.flatMap((loop) => {
    const { span, depth, cost, cpuShare } = loop;
    if (!cost && !isHot(cpuShare)) return [];
    const { text = "linear", estimate = 0, hasHiddenLoop = false } = cost ?? {};
    return {
      loop: { ...lines.locate(span), cost: text, depth, cpuShare, blocker: blockers?.get(loop) },
      estimate,
      hasHiddenLoop,
    };
  });
}
