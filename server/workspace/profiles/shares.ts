// Puts a profile's shares on what the analyses report.
import { isHot } from "../../../shared/cpu-share";
import { isAtLeast, type Payoff } from "../../../shared/payoff";
import type { Explanation, Finding } from "../../report/report";
import type { Span } from "../../syntax/nodes";
import type { Loop } from "../answers";
import type { Shares } from "./profile";

export function loopsWithShares(loops: readonly Loop[], shares: Shares): Loop[] {
  return loops.map((loop) => {
    const extent = shares.layout.loops.get(loop.span.start);
    return { ...loop, cpuShare: extent && shares.of(extent) };
  });
}

/** `findings` are those of every payoff. One below `minPayoff` stays if it is hot, and no better one explains that. */
export function findingsWithShares(findings: readonly Finding[], shares: Shares, minPayoff: Payoff): Finding[] {
  const all = findings.map((finding) => ({ ...finding, cpuShare: shares.of(finding.span) }));
  const isWanted = ({ payoff }: Finding): boolean => !payoff || isAtLeast(payoff, minPayoff);
  const { text } = shares.layout;
  const sharesLine = (a: Span, b: Span): boolean =>
    !text.slice(Math.min(a.end, b.end), Math.max(a.start, b.start)).includes("\n");
  const isExplained = ({ span }: Finding): boolean =>
    all.some((other) => isWanted(other) && sharesLine(other.span, span));
  return all.filter((finding) => isWanted(finding) || (isHot(finding.cpuShare) && !isExplained(finding)));
}

/** Few loops have more calls that could be their cost. */
const MAX_CALLS = 12;

/** Why there is no fix in `loop`, in a sentence. Undefined if something in it is reported. */
export async function blockerIn(
  loop: Loop,
  findings: readonly Finding[],
  shares: Shares,
  explain: (offset: number) => Promise<Explanation | undefined>,
): Promise<string | undefined> {
  const { start, end } = shares.layout.loops.get(loop.span.start) ?? loop.span;
  if (findings.some(({ span }) => span.start < end && start < span.end)) return undefined;
  const calls = shares.layout.functions
    .flatMap(({ calls }) => calls)
    .filter((call) => start < call.start && call.end <= end);
  const hottest = calls.map((call) => ({ call, share: shares.of(call) ?? 0 })).sort((a, b) => b.share - a.share);
  for (const { call } of hottest.slice(0, MAX_CALLS)) {
    const { blocker } = (await explain(call.start)) ?? {};
    if (blocker) return blocker;
  }
  return "Its work differs from pass to pass, so there is nothing to move out.";
}
