import type { Listing } from "../flow/listing";
import { type CycleNest, cycleNestOf } from "../graph/cycles";
import { type DominatorTree, dominatorTreeOf, postdominatorTreeOf } from "../graph/dominators";
import type { BlockId, Graph } from "../graph/graph";
import { type LoopNest, loopNestOf } from "../graph/loops";
import { type DepthFirstTree, depthFirstTreeOf } from "../graph/traversal";

/** A listing with the analyses that most ways of showing it need. */
export interface Facts<L extends Listing = Listing> {
  readonly listing: L;
  readonly graph: Graph;
  readonly depthFirst: DepthFirstTree;
  readonly dominators: DominatorTree;
  readonly postdominators: DominatorTree;
  readonly loopNest: LoopNest;
  readonly cycleNest: CycleNest;
  readonly nameOf: (block: BlockId) => string;
}

export function factsOf<L extends Listing>(listing: L): Facts<L> {
  const { graph, blocks } = listing;
  const dominators = dominatorTreeOf(graph);
  const loopNest = loopNestOf(graph, dominators);
  return {
    listing,
    graph,
    depthFirst: depthFirstTreeOf(graph),
    dominators,
    postdominators: postdominatorTreeOf(graph, undefined),
    loopNest,
    cycleNest: cycleNestOf(graph, loopNest),
    nameOf: (block) => blocks[block].name,
  };
}

/** Such as "a, b, c and 7 more". */
export function listOf(names: readonly string[], limit: number): string {
  const rest = names.length - limit;
  return names.slice(0, limit).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

export function inOrder(blocks: Iterable<BlockId>): BlockId[] {
  return [...blocks].sort((a, b) => a - b);
}
