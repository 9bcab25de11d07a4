import { isHot } from "./cpu-share";
import { isAtLeast, type Payoff } from "./payoff";

export const CONFIG_FILE = "loop-insight.json";

export const LEVELS = ["off", "suggest", "error"] as const;

export type Level = (typeof LEVELS)[number];

/** What is reported about one file, once configuration files, flags and settings have had their say. */
export interface Policy {
  readonly minPayoff: Payoff;
  /** Loops nested deeper than this are findings. */
  readonly maxDepth?: number;
  /** Without a level, a rule's safe fixes and bugs are findings, and the rest are suggestions. */
  readonly rules: Readonly<Record<string, Level | undefined>>;
}

export function rulesAt({ rules }: Policy, ...levels: Level[]): string[] {
  return Object.keys(rules).filter((id) => levels.some((level) => rules[id] === level));
}

interface Rank {
  readonly rule: string;
  /** Present when there is a fix. */
  readonly verdict?: "safe" | "assumed";
  /** Absent for a bug. */
  readonly payoff?: Payoff;
  readonly cpuShare?: number;
}

/** A bug or a safe fix is a finding. An assumed fix, or none, is worth the reader's time only when much is at stake. */
export function standingOf(
  { rule, verdict, payoff: guess, cpuShare }: Rank,
  policy: Policy,
): "finding" | "suggestion" | undefined {
  const level = policy.rules[rule];
  const payoff = guess && isHot(cpuShare) ? "high" : guess;
  const isSure = !payoff || (verdict === "safe" && isAtLeast(payoff, policy.minPayoff));
  if (level === "off" || (!isSure && payoff !== "high")) return undefined;
  return level === "error" || (isSure && level !== "suggest") ? "finding" : "suggestion";
}
