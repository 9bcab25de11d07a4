import type { BlockId, Graph } from "./graph";
import { depthFirstTreeOf } from "./traversal";

/** The strongly connected components: the largest sets of blocks that all reach each other. */
export interface Components {
  /** In topological order: an edge never leads to an earlier component. Each lists its blocks in reverse postorder. */
  readonly all: readonly (readonly BlockId[])[];
  /** The position in `all` of the component that holds `block`. */
  indexOf(block: BlockId): number;
}

/** Kosaraju's algorithm: in reverse postorder, each block claims the unclaimed blocks that reach it. */
export function componentsOf(graph: Graph): Components {
  const order = depthFirstTreeOf(graph).postorder.toReversed();
  const indices = new Int32Array(graph.size).fill(-1);
  const all: BlockId[][] = [];
  for (const first of order) {
    const pending = indices[first] < 0 ? [first] : [];
    if (pending.length > 0) indices[first] = all.push([]) - 1;
    for (let block; (block = pending.pop()) !== undefined;) {
      for (const source of graph.predecessors[block]) {
        if (indices[source] >= 0) continue;
        indices[source] = indices[first];
        pending.push(source);
      }
    }
    all[indices[first]].push(first);
  }
  return { all, indexOf: (block) => indices[block] };
}
