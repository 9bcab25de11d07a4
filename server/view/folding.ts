// A large graph is drawn with only the blocks near the cursor in full. The rest is folded into a few boxes.
import { blocksIn, isRegion } from "../graph/control-tree";
import type { Cycle } from "../graph/cycles";
import type { BlockId } from "../graph/graph";
import { type Facts, inOrder } from "./facts";

/** Larger graphs are too long to read, and the time that their layout takes grows faster than they do. */
export const MAX_UNFOLDED_BLOCKS = 200;

/** The part in full is three pages long, and moves a page at a time, so that it holds still under a moving cursor. */
const PAGE = 25;

/** Neighbouring blocks and whole cycles, in ascending order. No fold crosses the border of a cycle that is drawn. */
export type Fold = readonly BlockId[];

export function foldsAround({ graph, cycleNest }: Facts, focus: BlockId): Fold[] {
  if (graph.size <= MAX_UNFOLDED_BLOCKS) return [];
  const first = Math.max(0, Math.floor(focus / PAGE) - 1) * PAGE;
  const shown = new Set<BlockId | Cycle>([graph.entry]);
  for (let block = first; block < Math.min(graph.size, first + 3 * PAGE); block++) shown.add(block);
  for (const block of [...shown].filter((part) => typeof part === "number")) {
    for (let cycle = cycleNest.innermostCycle(block); cycle && !shown.has(cycle); cycle = cycle.parent) {
      shown.add(cycle).add(cycle.head);
    }
  }

  const headOf = (part: BlockId | Cycle): BlockId => (isRegion(part) ? part.head : part);
  const levels = [cycleNest, ...cycleNest.cycles.filter((cycle) => shown.has(cycle))];
  return levels.flatMap(({ parts }) => {
    const runs: (BlockId | Cycle)[][] = [[]];
    for (const part of parts.toSorted((a, b) => headOf(a) - headOf(b))) {
      if (shown.has(part) || shown.has(headOf(part))) runs.push([]);
      else runs[runs.length - 1].push(part);
    }
    return runs.map((run) => inOrder(run.flatMap(blocksIn))).filter((blocks) => blocks.length > 1);
  });
}
