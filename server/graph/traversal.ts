import type { BlockId, Graph } from "./graph";

/** A retreating edge goes to an ancestor or to its own source, a forward edge to a descendant that is no child. */
export type EdgeClass = "tree" | "forward" | "retreating" | "cross";

/** The spanning tree of a depth-first search that takes each block's successors in order. */
export interface DepthFirstTree {
  readonly preorder: readonly BlockId[];
  readonly postorder: readonly BlockId[];
  /** The position of `block` in `preorder`. */
  preorderNumber(block: BlockId): number;
  /** The position of `block` in `postorder`. */
  postorderNumber(block: BlockId): number;
  /** The entry has none. */
  parent(block: BlockId): BlockId | undefined;
  /** A block is its own ancestor. */
  isAncestor(ancestor: BlockId, block: BlockId): boolean;
  classOf(from: BlockId, to: BlockId): EdgeClass;
}

const NONE = -1;

export function depthFirstTreeOf(graph: Pick<Graph, "size" | "entry" | "successors">): DepthFirstTree {
  const preorder = [graph.entry];
  const postorder: BlockId[] = [];
  const entered = new Int32Array(graph.size).fill(NONE);
  const left = new Int32Array(graph.size);
  const parents = new Int32Array(graph.size).fill(NONE);
  const edgesTaken = new Int32Array(graph.size);

  entered[graph.entry] = 0;
  for (let block = graph.entry; block !== NONE;) {
    const target = graph.successors[block].at(edgesTaken[block]++);
    if (target === undefined) {
      left[block] = postorder.push(block) - 1;
      block = parents[block];
    } else if (entered[target] === NONE) {
      entered[target] = preorder.push(target) - 1;
      parents[target] = block;
      block = target;
    }
  }

  const isAncestor = (ancestor: BlockId, block: BlockId): boolean =>
    entered[ancestor] <= entered[block] && left[block] <= left[ancestor];
  return {
    preorder,
    postorder,
    preorderNumber: (block) => entered[block],
    postorderNumber: (block) => left[block],
    parent: (block) => (parents[block] === NONE ? undefined : parents[block]),
    isAncestor,
    classOf(from, to) {
      if (isAncestor(to, from)) return "retreating";
      if (parents[to] === from) return "tree";
      return isAncestor(from, to) ? "forward" : "cross";
    },
  };
}

export function breadthFirstOrderOf(graph: Graph): BlockId[] {
  return [...closureOf([graph.entry], (block) => graph.successors[block])];
}

/** `starts` and all that `next` leads to from them, nearest first. */
export function closureOf<T>(starts: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const found = new Set(starts);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}
