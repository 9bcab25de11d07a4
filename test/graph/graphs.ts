// Graphs to test on, and the slow, plain definitions that the analyses are checked against.
import fc from "fast-check";
import { type BlockId, type Graph, graphOf } from "../../server/graph/graph";

/** The textbook graphs number their blocks from 1. */
const fromOne = (...successors: number[][]) => graphOf(successors.map((targets) => targets.map((name) => name - 1)));
export const named = (blocks: Iterable<BlockId>) => [...blocks].map((block) => block + 1);

export const GRAPH_A = fromOne([2, 3], [3], [4], [3, 5, 6], [7], [7], [4, 8], [3, 9, 10], [1], [7]);
export const GRAPH_B = fromOne([2], [3, 4], [2], [2, 5, 6], [7, 8], [7], [11], [9], [8, 10], [5, 12], [12], []);
export const GRAPH_C = fromOne([2, 3], [3], [2]);

export const blocksOf = (graph: Graph) => [...graph.successors.keys()];
export const edgesOf = (graph: Graph) =>
  graph.successors.flatMap((targets, from) => targets.map((to) => ({ from, to })));
export const sorted = (blocks: Iterable<number>) => [...blocks].sort((a, b) => a - b);

/** A random spanning tree with random further edges, under random names. About a third are irreducible. */
export const anyGraph = fc
  .record({
    parents: fc.array(fc.oneof(fc.constant(0), fc.nat(20)), { maxLength: 13, size: "max" }),
    edges: fc.array(fc.tuple(fc.nat(99), fc.nat(99), fc.boolean()), { maxLength: 14, size: "max" }),
    shift: fc.nat(13),
  })
  .map(({ parents, edges, shift }) => {
    const size = parents.length + 1;
    const name = (index: number) => (index + shift) % size;
    const successors = Array.from({ length: size }, (): BlockId[] => []);
    parents.forEach((back, index) => successors[name(index - (back % (index + 1)))].push(name(index + 1)));
    for (const [from, to, isFirst] of edges) successors[name(from)][isFirst ? "unshift" : "push"](name(to));
    return graphOf(
      successors.map((targets) => [...new Set(targets)]),
      name(0),
    );
  });

export function forAllGraphs(check: (graph: Graph) => void) {
  fc.assert(fc.property(anyGraph, check), { numRuns: 1500, seed: 1 });
}

/** What `start` reaches along `edges` without entering a block that is `barred`. */
export function reached(edges: Graph["successors"], start: BlockId, barred = (block: BlockId) => block < 0) {
  const found = new Set<BlockId>();
  const visit = (block: BlockId) => {
    if (barred(block) || found.has(block)) return;
    found.add(block);
    edges[block].forEach(visit);
  };
  visit(start);
  return found;
}

export function dominatesByDefinition(graph: Graph, dominator: BlockId, block: BlockId) {
  return !reached(graph.successors, graph.entry, (other) => other === dominator).has(block);
}

/** `depth` while loops, one inside the other: a graph that overflows the stack of any recursive walk. */
export function nestedLoops(depth: number) {
  return graphOf(
    Array.from({ length: depth + 1 }, (_, block) => [block + 1, block - 1].filter((to) => to >= 0 && to <= depth)),
  );
}
