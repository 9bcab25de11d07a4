// What a sweep over many files finds. `check --format json` prints a `CheckResult`, so its fields must stay.
import { describeShare } from "./cpu-share";
import type { Payoff } from "./payoff";

export interface CheckOptions {
  readonly minPayoff: Payoff;
  /** Whether to report the fixes that rest on an assumption. */
  readonly assumed?: boolean;
  /** How many of the costliest loops to list. */
  readonly costliest?: number;
  readonly exclude: readonly string[];
  /** The paths of CPU profiles. */
  readonly profile?: readonly string[];
}

export interface CheckResult {
  /** How many files were analysed. */
  readonly files: number;
  /** The most valuable first. */
  readonly findings: readonly CheckFinding[];
  /** High payoffs whose fix is assumed or that have none, and the reports of rules that only suggest. They leave the exit code alone. */
  readonly suggestions: readonly CheckFinding[];
  /** The costliest first. */
  readonly costliestLoops: readonly CostlyLoop[];
  readonly skipped: readonly SkippedFile[];
}

/** Lines and columns count from 1, columns in UTF-16 code units. The end is exclusive. */
export interface Location {
  /** Relative to the working directory, with forward slashes. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface CheckFinding extends Location {
  readonly rule: string;
  readonly message: string;
  readonly depth: number;
  /** Present when there is a fix. */
  readonly verdict?: "safe" | "assumed";
  /** Absent for a bug, and for a matter of style. */
  readonly payoff?: Payoff;
  /** The share of a profiled run, from 0 to 1. Absent without a profile, and for code that no sample has met. */
  readonly cpuShare?: number;
  /** The place among findings and suggestions together, from 1 for the most valuable. */
  readonly rank: number;
}

export interface CostlyLoop extends Location {
  /** Such as "O(orders × blocked)". */
  readonly cost: string;
  readonly cpuShare?: number;
  /** For a hot loop in which nothing is reported: why not. */
  readonly blocker?: string;
  readonly depth: number;
}

export interface SkippedFile {
  readonly file: string;
  readonly reason: string;
}

/** Such as "high payoff · depth 2". */
export function describeRank({ payoff, verdict, depth, cpuShare }: Omit<CheckFinding, "rank">): string {
  const parts = [
    describeShare(cpuShare),
    payoff && `${payoff} payoff`,
    payoff && verdict !== "safe" && (verdict ?? "no fix"),
    `depth ${depth}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}
