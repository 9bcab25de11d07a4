import type { DominatorTree } from "./dominators";
import type { BlockId, Edge, Graph } from "./graph";
import { Partition } from "./partition";
import { depthFirstTreeOf } from "./traversal";

/** The natural loops of a graph. A cycle that can be entered at more than one block is not among them. */
export interface LoopNest {
  /** In preorder: each loop is followed by those inside it. */
  readonly loops: readonly NaturalLoop[];
  innermostLoop(block: BlockId): NaturalLoop | undefined;
  /** Innermost first. */
  loopsAround(block: BlockId): NaturalLoop[];
  loopHeadedBy(block: BlockId): NaturalLoop | undefined;
  /** How many loops hold `block`. */
  depthOf(block: BlockId): number;
  /** Whether `block` is in `loop` or in a loop inside it. Constant time. */
  contains(loop: NaturalLoop, block: BlockId): boolean;
}

/** A header with all that reaches one of its back edges without passing it. */
export interface NaturalLoop {
  readonly header: BlockId;
  /** The header first. Those of inner loops are included. */
  readonly blocks: readonly BlockId[];
  /** The sources of its back edges. */
  readonly latches: readonly BlockId[];
  readonly exits: readonly Edge[];
  readonly parent: NaturalLoop | undefined;
  readonly children: readonly NaturalLoop[];
  /** 1 for an outermost loop. */
  readonly depth: number;
  /** The header's only predecessor outside the loop, if it has no other successor. */
  readonly preheader: BlockId | undefined;
}

export function loopNestOf(graph: Graph, dominators: DominatorTree): LoopNest {
  const latchesOf = (header: BlockId): BlockId[] =>
    graph.predecessors[header].filter((source) => dominators.dominates(header, source));
  const root = graph.size;
  const members = membersByHeader(graph, latchesOf);
  // In this tree a block hangs under its loop's header, so a loop is a subtree, and a run of the preorder.
  const tree = depthFirstTreeOf({ size: members.length, entry: root, successors: members });
  const sizes = new Int32Array(members.length).fill(1);
  for (const block of tree.postorder) if (block !== root) sizes[tree.parent(block) ?? root] += sizes[block];

  const loops: NaturalLoop[] = [];
  const innermost = new Array<(NaturalLoop & { children: NaturalLoop[] }) | undefined>(members.length);
  for (const header of tree.preorder.slice(1)) {
    const parent = (innermost[header] = innermost[tree.parent(header) ?? root]);
    const latches = latchesOf(header);
    if (latches.length === 0) continue;

    const isOutside = (block: BlockId): boolean => !tree.isAncestor(header, block);
    const entering = graph.predecessors[header].filter(isOutside);
    // Listing these for every loop would be quadratic in the depth of the nest.
    let blocks: BlockId[] | undefined;
    let exits: Edge[] | undefined;
    const loop = (innermost[header] = {
      header,
      latches,
      parent,
      children: [],
      depth: (parent?.depth ?? 0) + 1,
      preheader: entering.length === 1 && graph.successors[entering[0]].length === 1 ? entering[0] : undefined,
      get blocks(): BlockId[] {
        const first = tree.preorderNumber(header);
        return (blocks ??= tree.preorder.slice(first, first + sizes[header]));
      },
      get exits(): Edge[] {
        return (exits ??= this.blocks.flatMap((from) =>
          graph.successors[from].filter(isOutside).map((to) => ({ from, to })),
        ));
      },
    });
    parent?.children.push(loop);
    loops.push(loop);
  }

  return {
    loops,
    innermostLoop: (block) => innermost[block],
    loopsAround: (block) => {
      const around: NaturalLoop[] = [];
      for (let loop: NaturalLoop | undefined = innermost[block]; loop; loop = loop.parent) around.push(loop);
      return around;
    },
    loopHeadedBy: (block) => (innermost[block]?.header === block ? innermost[block] : undefined),
    depthOf: (block) => innermost[block]?.depth ?? 0,
    contains: (loop, block) => tree.isAncestor(loop.header, block),
  };
}

/**
 * For each header, the blocks and inner headers directly in its loop, and in a last entry those in no loop.
 * Inner loops are found first and shrink to their header, so no edge is walked twice.
 */
function membersByHeader(graph: Graph, latchesOf: (header: BlockId) => BlockId[]): BlockId[][] {
  const shrunk = new Partition(graph.size);
  const owners = new Int32Array(graph.size).fill(graph.size);
  for (const header of depthFirstTreeOf(graph).postorder) {
    const pending = latchesOf(header);
    for (let next; (next = pending.pop()) !== undefined;) {
      const block = shrunk.find(next);
      if (block === header) continue;
      owners[block] = header;
      shrunk.merge(block, header);
      for (const source of graph.predecessors[block]) pending.push(source);
    }
  }
  const members = Array.from({ length: graph.size + 1 }, (): BlockId[] => []);
  owners.forEach((owner, block) => members[owner].push(block));
  return members;
}
