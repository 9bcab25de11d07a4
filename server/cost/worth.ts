import type { Payoff } from "../../shared/payoff";

/** What a fix would save. */
export interface Worth {
  readonly payoff: Payoff;
}
