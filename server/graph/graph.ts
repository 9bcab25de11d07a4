/** Blocks are the integers from 0 up to a graph's size; facts about them live in side tables. */
export type BlockId = number;

/** An immutable directed graph without parallel edges, in which every block is reachable from the entry. */
export interface Graph {
  readonly size: number;
  readonly entry: BlockId;
  readonly successors: readonly (readonly BlockId[])[];
  readonly predecessors: readonly (readonly BlockId[])[];
}

export function graphOf(successors: readonly (readonly BlockId[])[], entry: BlockId = 0): Graph {
  const predecessors: BlockId[][] = successors.map(() => []);
  successors.forEach((targets, block) => {
    for (const target of targets) predecessors[target].push(block);
  });
  return { size: successors.length, entry, successors, predecessors };
}

export interface Edge {
  readonly from: BlockId;
  readonly to: BlockId;
}
