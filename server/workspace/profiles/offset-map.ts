import { diffLines } from "diff";

/** More is no edit of the same file, and would take long to compare. */
const MAX_CHANGED_LINES = 2_000;

/** Gives, for an offset in `after`, the offset in `before`. One in a changed line goes to the lines that it replaces. */
export function offsetMap(before: string, after: string): (offset: number) => number | undefined {
  if (before === after) return (offset) => offset;
  const runs: { start: number; end: number; from: number; isNew: boolean }[] = [];
  let [from, start, replaced] = [0, 0, 0];
  for (const { value, added, removed } of diffLines(before, after, { maxEditLength: MAX_CHANGED_LINES }) ?? []) {
    if (!removed && (!added || replaced > 0))
      runs.push({ start, end: start + value.length, from: from - (added ? replaced : 0), isNew: added });
    replaced = removed ? value.length : 0;
    if (!added) from += value.length;
    if (!removed) start += value.length;
  }
  return (offset) => {
    const run = runs.find(({ start, end }) => start <= offset && offset < end);
    return run && (run.isNew ? run.from : run.from + offset - run.start);
  };
}
