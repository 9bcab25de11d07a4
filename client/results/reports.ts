import type { Location } from "../../shared/check";
import type { Position } from "../../shared/flow-view";
import type { Entry, LoopEntry, Reported } from "../../shared/ranking";

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

/** `range` follows edits, while the entry's own location stays as it was reported. */
export type Report = (Entry | LoopEntry) & { readonly range: Range };

export function reportsIn({ entries, loops }: Reported): Report[] {
  return [...entries, ...loops].map((entry) => ({ ...entry, range: rangeOf(locationOf(entry)) }));
}

export function locationOf(entry: Entry | LoopEntry): Location {
  return "loop" in entry ? entry.loop : entry.finding;
}

function rangeOf({ line, column, endLine, endColumn }: Location): Range {
  return { start: { line: line - 1, character: column - 1 }, end: { line: endLine - 1, character: endColumn - 1 } };
}
