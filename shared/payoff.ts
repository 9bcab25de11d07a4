/** How much a fix is expected to save, least first. */
export const PAYOFFS = ["low", "medium", "high"] as const;

export type Payoff = (typeof PAYOFFS)[number];

export function isAtLeast(payoff: Payoff, minimum: Payoff): boolean {
  return PAYOFFS.indexOf(payoff) >= PAYOFFS.indexOf(minimum);
}

export function higherPayoff(a: Payoff, b: Payoff): Payoff {
  return isAtLeast(a, b) ? a : b;
}

export interface Rank {
  /** Present when there is a fix. */
  readonly verdict?: "safe" | "assumed";
  /** Absent for a bug. */
  readonly payoff?: Payoff;
}

/** A bug or a safe fix is a finding. An assumed fix, or none, is worth the reader's time only when much is at stake. */
export function standingOf({ verdict, payoff }: Rank, minPayoff: Payoff): "finding" | "suggestion" | undefined {
  if (!payoff || (verdict === "safe" && isAtLeast(payoff, minPayoff))) return "finding";
  return payoff === "high" ? "suggestion" : undefined;
}
