import type { BlockId, Graph } from "./graph";
import { closureOf } from "./traversal";

/** The largest trees of blocks in which only the root may be a join. Each lists its root first. */
export function extendedBlocksOf(graph: Graph): BlockId[][] {
  const isRoot = (block: BlockId): boolean => block === graph.entry || graph.predecessors[block].length > 1;
  const below = (block: BlockId): BlockId[] => graph.successors[block].filter((target) => !isRoot(target));
  return [...graph.successors.keys()].filter(isRoot).map((root) => [...closureOf([root], below)]);
}
