import { type ControlTree, isRegion, type RegionKind } from "./control-tree";
import type { Cycle, CycleNest } from "./cycles";
import type { DominatorTree } from "./dominators";
import type { BlockId, Graph } from "./graph";
import { ShrinkingGraph } from "./shrinking-graph";
import { depthFirstTreeOf } from "./traversal";

/** Structural analysis: the control tree with one kind of region for each construct. It takes any graph. */
export function structureOf(graph: Graph, dominators: DominatorTree, nest: CycleNest): ControlTree {
  const reduction = new Reduction(graph, dominators, nest);
  // By the time that a block's turn comes, all that it dominates is as small as it can get.
  for (const block of depthFirstTreeOf(graph).postorder) reduction.growFrom(block);
  return withFlatSequences(reduction.trees[graph.entry]);
}

interface Match {
  readonly kind: RegionKind;
  /** The region's nodes other than its first. */
  readonly rest: readonly BlockId[];
}

class Reduction {
  /** What each node of the shrinking graph stands for. */
  readonly trees: ControlTree[];
  private readonly shrinking: ShrinkingGraph;
  /** The innermost cycle around each node that has not been collapsed. No acyclic region crosses its border. */
  private readonly levels: (Cycle | undefined)[];
  private readonly isFolded: Uint8Array;
  /** Where the paths from a node were found to end without having met. */
  private readonly looseEnds = new Map<BlockId, BlockId[]>();

  constructor(
    graph: Graph,
    private readonly dominators: DominatorTree,
    nest: CycleNest,
  ) {
    this.trees = [...graph.successors.keys()];
    this.shrinking = new ShrinkingGraph(graph);
    this.levels = graph.successors.map((_, block) => nest.innermostCycle(block));
    this.isFolded = new Uint8Array(graph.size);
  }

  growFrom(node: BlockId): void {
    for (;;) {
      const cycle = this.levels[node]?.head === node ? this.levels[node] : undefined;
      const match = this.sequenceAt(node) ?? this.branchAt(node) ?? this.properRegionAt(node);
      if (match) this.collapse(node, match);
      else if (cycle) this.collapseCycle(cycle);
      else return;
    }
  }

  private collapse(node: BlockId, { kind, rest }: Match): void {
    this.trees[node] = { kind, parts: [node, ...rest].map((part) => this.trees[part]) };
    this.looseEnds.delete(node);
    for (const part of rest) {
      this.shrinking.fold(part, node);
      this.isFolded[part] = 1;
    }
  }

  private collapseCycle({ kind, head, parent, parts }: Cycle): void {
    const nodes = parts.map((part) => (isRegion(part) ? part.head : part));
    const rest = nodes.filter((node) => node !== head && !this.isFolded[node]);
    this.collapse(head, { kind: kind === "improper" ? kind : this.loopKindOf(head, rest), rest });
    this.shrinking.removeEdge(head, head);
    this.levels[head] = parent;
  }

  private loopKindOf(header: BlockId, body: readonly BlockId[]): RegionKind {
    const { successors } = this.shrinking;
    if (body.length === 0) return "self-loop";
    const isTest = successors[header].size === 2 && !successors[header].has(header);
    return isTest && body.length === 1 && successors[body[0]].size === 1 ? "while" : "natural-loop";
  }

  private sequenceAt(node: BlockId): Match | undefined {
    const targets = this.shrinking.successors[node];
    const [next] = targets;
    return targets.size === 1 && this.owns(node, next) ? { kind: "sequence", rest: [next] } : undefined;
  }

  /** Each way from `node` goes to the same place, at once or through one node of its own. */
  private branchAt(node: BlockId): Match | undefined {
    const { successors } = this.shrinking;
    const targets = [...successors[node]];
    const isArm = (target: BlockId): boolean => this.owns(node, target) && successors[target].size <= 1;
    const joins = new Set(targets.map((target) => (isArm(target) ? [...successors[target]].at(0) : target)));
    if (targets.length < 2 || joins.size > 1) return undefined;
    const rest = targets.filter(isArm);
    return { kind: targets.length > 2 ? "switch" : rest.length === 1 ? "if-then" : "if-else", rest };
  }

  /** Takes in each node whose predecessors are all in, until the paths from `node` have met again. */
  private properRegionAt(node: BlockId): Match | undefined {
    const { successors, predecessors } = this.shrinking;
    if (successors[node].size < 2) return undefined;
    const edgesIn = new Map<BlockId, number>();
    const ready = [node];
    for (const [index, taken] of ready.entries()) {
      // Without this, each term of a long `a && b && …` would walk all the later ones.
      const lost = this.looseEnds.get(taken)?.filter((end) => !this.isFolded[end] && !this.mayTake(node, end)) ?? [];
      if (index > 0 && lost.length > 1) return void this.looseEnds.set(node, lost.slice(0, 2));

      edgesIn.delete(taken);
      for (const target of successors[taken]) {
        const count = (edgesIn.get(target) ?? 0) + 1;
        edgesIn.set(target, count);
        if (count === predecessors[target].size && this.mayTake(node, target)) ready.push(target);
      }
      if (edgesIn.size <= 1) return { kind: "proper", rest: ready.slice(1, index + 1) };
    }
    return void this.looseEnds.set(node, [...edgesIn.keys()]);
  }

  private owns(node: BlockId, target: BlockId): boolean {
    return this.shrinking.predecessors[target].size === 1 && this.mayTake(node, target);
  }

  private mayTake(node: BlockId, other: BlockId): boolean {
    return other !== node && this.levels[other] === this.levels[node] && this.dominators.dominates(node, other);
  }
}

/** Sequences are found two nodes at a time. Joining them only now keeps a long one linear. */
function withFlatSequences(tree: ControlTree): ControlTree {
  const top: ControlTree[] = [];
  const pending = [{ tree, into: top, isInSequence: false }];
  for (let next; (next = pending.pop());) {
    if (!isRegion(next.tree)) {
      next.into.push(next.tree);
      continue;
    }
    const { kind, parts } = next.tree;
    const isInSequence: boolean = kind === "sequence";
    const into: ControlTree[] = isInSequence && next.isInSequence ? next.into : [];
    if (into !== next.into) next.into.push({ kind, parts: into });
    for (const part of parts.toReversed()) pending.push({ tree: part, into, isInSequence });
  }
  return top[0];
}
