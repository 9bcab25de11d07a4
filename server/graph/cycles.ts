import { componentsOf } from "./components";
import { blocksIn, type Region } from "./control-tree";
import { type BlockId, type Graph, graphOf } from "./graph";
import type { LoopNest, NaturalLoop } from "./loops";
import { depthFirstTreeOf } from "./traversal";

/** The loop nest with the improper regions put in, so that it accounts for every cycle of the graph. */
export interface CycleNest {
  /** What lies in no cycle, and the outermost cycles, in topological order. */
  readonly parts: readonly (BlockId | Cycle)[];
  /** Each comes before those inside it. */
  readonly cycles: readonly Cycle[];
  innermostCycle(block: BlockId): Cycle | undefined;
}

export interface Cycle extends Region {
  readonly kind: "natural-loop" | "improper";
  /** Its first block in reverse postorder. For a loop, that is the header. */
  readonly head: BlockId;
  readonly parent: Cycle | undefined;
  /** In reverse postorder. */
  readonly parts: readonly (BlockId | Cycle)[];
}

type GrowingCycle = Cycle & { readonly parts: (BlockId | Cycle)[] };

/** An improper region is a strongly connected component that is left once the natural loops are taken as nodes. */
export function cycleNestOf(graph: Graph, nest: LoopNest): CycleNest {
  const components = componentsOf(withLoopsAsNodes(graph, nest));
  const parts: (BlockId | Cycle)[] = [];
  const cycles: Cycle[] = [];
  const innermost = new Array<GrowingCycle | undefined>(graph.size);
  const improperRegions = new Map<number, GrowingCycle>();
  const open = (kind: Cycle["kind"], head: BlockId, parent: GrowingCycle | undefined): GrowingCycle => {
    const cycle = { kind, head, parent, parts: [] };
    (parent?.parts ?? parts).push(cycle);
    cycles.push(cycle);
    return cycle;
  };

  for (const block of depthFirstTreeOf(graph).postorder.toReversed()) {
    const loopAround = loopEnteredFrom(nest, block);
    let around = loopAround && innermost[loopAround.header];
    const component = components.indexOf(block);
    if (components.all[component].length > 1) {
      around = improperRegions.get(component) ?? open("improper", block, around);
      improperRegions.set(component, around);
    }
    if (nest.loopHeadedBy(block)) around = open("natural-loop", block, around);
    (around?.parts ?? parts).push(block);
    innermost[block] = around;
  }
  return { parts, cycles, innermostCycle: (block) => innermost[block] };
}

/** The blocks of `region` that an edge from outside leads to. An improper region has at least two. */
export function entriesOf(graph: Graph, region: Region): BlockId[] {
  const blocks = new Set(blocksIn(region));
  return [...blocks].filter((block) => graph.predecessors[block].some((source) => !blocks.has(source)));
}

/** The graph without back edges, and with each edge that leaves loops starting at the header of the outermost. */
function withLoopsAsNodes(graph: Graph, nest: LoopNest): Graph {
  const successors = graph.successors.map(() => new Set<BlockId>());
  graph.successors.forEach((targets, block) => {
    for (const target of targets) {
      const headed = nest.loopHeadedBy(target);
      if (headed && nest.contains(headed, block)) continue;
      let source = block;
      for (let loop = nest.innermostLoop(block); loop && !nest.contains(loop, target); loop = loop.parent) {
        source = loop.header;
      }
      successors[source].add(target);
    }
  });
  return graphOf(
    successors.map((targets) => [...targets]),
    graph.entry,
  );
}

/** The innermost loop around `block`, leaving out one that it heads. */
function loopEnteredFrom(nest: LoopNest, block: BlockId): NaturalLoop | undefined {
  const loop = nest.innermostLoop(block);
  return loop?.header === block ? loop.parent : loop;
}
