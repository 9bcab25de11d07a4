import { blocksIn } from "./control-tree";
import { type Cycle, cycleNestOf, entriesOf } from "./cycles";
import { dominatorTreeOf } from "./dominators";
import { type BlockId, type Graph, graphOf } from "./graph";
import { loopNestOf } from "./loops";
import { closureOf } from "./traversal";

/** A graph with the same paths as another. The old blocks keep their ids, and the copies follow them. */
export interface SplitGraph {
  readonly graph: Graph;
  /** For each block, the old one that it stands for. Its successors stand for that one's, in the same order. */
  readonly originals: readonly BlockId[];
}

/**
 * Copies blocks until no improper region is left among `blocks` and their copies.
 * That can take exponentially many, so it gives up when it would need more than `maxCopies`.
 */
export function splitNodes(graph: Graph, blocks: ReadonlySet<BlockId>, maxCopies: number): SplitGraph | undefined {
  let split: SplitGraph = { graph, originals: [...graph.successors.keys()] };
  while (split.graph.size - graph.size <= maxCopies) {
    const { cycles } = cycleNestOf(split.graph, loopNestOf(split.graph, dominatorTreeOf(split.graph)));
    const { originals } = split;
    const isWanted = (region: Cycle): boolean => blocksIn(region).every((block) => blocks.has(originals[block]));
    const region = cycles.find((cycle) => cycle.kind === "improper" && isWanted(cycle));
    if (!region) return split;
    split = withOneEntry(split, region);
  }
  return undefined;
}

/** Weighing an entry walks the whole region, and any entry will do. */
const MAX_ENTRIES_WEIGHED = 16;

/** Makes one entry the header: the other ways in get copies of what they reach before they come to it. */
function withOneEntry({ graph, originals }: SplitGraph, region: Cycle): SplitGraph {
  const inside = new Set(blocksIn(region));
  const entries = entriesOf(graph, region);
  const copiedFor = (header: BlockId): BlockId[] => {
    const isBeforeHeader = (block: BlockId): boolean => block !== header && inside.has(block);
    return [...closureOf(entries.filter(isBeforeHeader), (block) => graph.successors[block].filter(isBeforeHeader))];
  };
  const copied = entries
    .slice(0, MAX_ENTRIES_WEIGHED)
    .map(copiedFor)
    .reduce((fewest, blocks) => (blocks.length < fewest.length ? blocks : fewest));

  const copies = new Map(copied.map((block, index) => [block, graph.size + index]));
  const redirected = (block: BlockId): BlockId[] => graph.successors[block].map((to) => copies.get(to) ?? to);
  const kept = graph.successors.map((targets, block) => (inside.has(block) ? targets : redirected(block)));
  return {
    graph: graphOf([...kept, ...copied.map(redirected)], graph.entry),
    originals: [...originals, ...copied.map((block) => originals[block])],
  };
}
