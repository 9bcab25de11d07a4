// What `check` and the editor list, with all that it takes to put the reports of several files in order.
import type { CheckFinding, CostlyLoop } from "./check";
import { heatOf } from "./cpu-share";
import { PAYOFFS } from "./payoff";

/** Takes `{ uri }`, and gives the `Reported` of that document as it is now, or null if it is not open. */
export const REPORTED_REQUEST = "loopInsight/reported";

export interface Reported {
  readonly entries: readonly Entry[];
  readonly loops: readonly LoopEntry[];
}

export interface Entry {
  readonly finding: Omit<CheckFinding, "rank">;
  readonly standing: "finding" | "suggestion";
  /** A bug comes before any saving, and a matter of style after all. */
  readonly urgency: number;
  readonly saving: number;
}

export interface LoopEntry {
  readonly loop: CostlyLoop;
  readonly estimate: number;
  readonly hasHiddenLoop: boolean;
}

export function mostValuableFirst(a: Entry, b: Entry): number {
  const isProved = ({ finding }: Entry): number => Number(finding.verdict === "safe");
  // A bug comes first whatever a run has shown.
  const heat = ({ finding, urgency }: Entry): number => (urgency >= PAYOFFS.length ? 2 : heatOf(finding.cpuShare));
  return (
    heat(b) - heat(a) ||
    b.urgency - a.urgency ||
    b.saving - a.saving ||
    isProved(b) - isProved(a) ||
    b.finding.depth - a.finding.depth
  );
}

export function costliestFirst(a: LoopEntry, b: LoopEntry): number {
  return (
    heatOf(b.loop.cpuShare) - heatOf(a.loop.cpuShare) ||
    b.estimate - a.estimate ||
    Number(b.hasHiddenLoop) - Number(a.hasHiddenLoop)
  );
}
