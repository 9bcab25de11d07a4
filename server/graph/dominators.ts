import { componentsOf } from "./components";
import { type BlockId, type Graph, graphOf } from "./graph";
import { depthFirstTreeOf } from "./traversal";

export interface DominatorTree {
  /** The nearest other block that dominates `block`. The entry has none. */
  immediateDominator(block: BlockId): BlockId | undefined;
  /** The blocks whose immediate dominator is `block`, in ascending order. */
  children(block: BlockId): readonly BlockId[];
  /** Whether every path from the entry to `block` passes `dominator`. A block dominates itself. Constant time. */
  dominates(dominator: BlockId, block: BlockId): boolean;
}

const NONE = -1;

export function dominatorTreeOf(graph: Graph): DominatorTree {
  const parents = immediateDominatorsOf(graph);
  const children: BlockId[][] = graph.successors.map(() => []);
  parents.forEach((parent, block) => parent !== NONE && children[parent].push(block));
  return {
    immediateDominator: (block) => (parents[block] === NONE ? undefined : parents[block]),
    children: (block) => children[block],
    dominates: depthFirstTreeOf({ ...graph, successors: children }).isAncestor,
  };
}

/**
 * The dominators of the reversed graph: `dominates(a, b)` says that every path from `b` to an end passes `a`.
 * A cycle that nothing leaves counts as an end, so nothing after a branch into it postdominates that branch.
 * With several ends the result is a forest, in which more than one block has no immediate dominator.
 */
export function postdominatorTreeOf(graph: Graph, exit: BlockId | undefined): DominatorTree {
  const root = graph.size;
  const ends = new Set([...(exit === undefined ? [] : [exit]), ...endsOf(graph, exit)]);
  const tree = dominatorTreeOf(graphOf([...graph.predecessors, [...ends]], root));
  return {
    ...tree,
    immediateDominator: (block) =>
      tree.immediateDominator(block) === root ? undefined : tree.immediateDominator(block),
  };
}

/** The last block of each component that has no way out, unless it holds the exit. In a cycle, that is a latch. */
function endsOf(graph: Graph, exit: BlockId | undefined): BlockId[] {
  const { all, indexOf } = componentsOf(graph);
  const staysIn = (block: BlockId): boolean =>
    block !== exit && graph.successors[block].every((target) => indexOf(target) === indexOf(block));
  return all.filter((blocks) => blocks.every(staysIn)).map((blocks) => blocks[blocks.length - 1]);
}

/** Lengauer and Tarjan's algorithm with simple path compression. Within it, a block goes by its preorder number. */
function immediateDominatorsOf(graph: Graph): Int32Array {
  const { preorder, preorderNumber, parent } = depthFirstTreeOf(graph);
  const semidominators = Int32Array.from(preorder.keys());
  const dominators = new Int32Array(graph.size);
  const forest = forestOver(semidominators);
  const semidominated: number[][] = preorder.map(() => []);

  for (let node = preorder.length - 1; node > 0; node--) {
    for (const source of graph.predecessors[preorder[node]]) {
      semidominators[node] = Math.min(semidominators[node], semidominators[forest.leastAbove(preorderNumber(source))]);
    }
    semidominated[semidominators[node]].push(node);
    const above = preorderNumber(parent(preorder[node]) ?? graph.entry);
    forest.link(above, node);
    for (let waiting; (waiting = semidominated[above].pop()) !== undefined;) {
      const least = forest.leastAbove(waiting);
      dominators[waiting] = semidominators[least] < semidominators[waiting] ? least : above;
    }
  }

  const result = new Int32Array(graph.size).fill(NONE);
  for (let node = 1; node < preorder.length; node++) {
    if (dominators[node] !== semidominators[node]) dominators[node] = dominators[dominators[node]];
    result[preorder[node]] = preorder[dominators[node]];
  }
  return result;
}

interface Forest {
  link(parent: number, child: number): void;
  /** The node with the least key on the path from `node` up to, but without, its root. A root gives itself. */
  leastAbove(node: number): number;
}

function forestOver(keys: Int32Array): Forest {
  const ancestors = new Int32Array(keys.length).fill(NONE);
  const least = Int32Array.from(keys.keys());
  const path: number[] = [];
  return {
    link: (parent, child) => void (ancestors[child] = parent),
    leastAbove(node) {
      if (ancestors[node] === NONE) return node;
      for (let step = node; ancestors[ancestors[step]] !== NONE; step = ancestors[step]) path.push(step);
      for (let step; (step = path.pop()) !== undefined;) {
        const ancestor = ancestors[step];
        if (keys[least[ancestor]] < keys[least[step]]) least[step] = least[ancestor];
        ancestors[step] = ancestors[ancestor];
      }
      return least[node];
    },
  };
}
