import type { CheckFinding, CheckResult } from "../../shared/check";
import { type Entry, mostValuableFirst } from "../../shared/ranking";

/** The sort is stable, so equals stay in the order of files and lines. */
export function ranked(entries: readonly Entry[]): Pick<CheckResult, "findings" | "suggestions"> {
  const sorted = entries.toSorted(mostValuableFirst);
  const listOf = (wanted: Entry["standing"]): CheckFinding[] =>
    sorted.flatMap(({ finding, standing }, index) => (standing === wanted ? { ...finding, rank: index + 1 } : []));
  return { findings: listOf("finding"), suggestions: listOf("suggestion") };
}
