/** How much a fix is expected to save, least first. */
export const PAYOFFS = ["low", "medium", "high"] as const;

export type Payoff = (typeof PAYOFFS)[number];

export function isPayoff(value: unknown): value is Payoff {
  return PAYOFFS.some((payoff) => payoff === value);
}

export function isAtLeast(payoff: Payoff, minimum: Payoff): boolean {
  return PAYOFFS.indexOf(payoff) >= PAYOFFS.indexOf(minimum);
}

export function higherPayoff(a: Payoff, b: Payoff): Payoff {
  return isAtLeast(a, b) ? a : b;
}
