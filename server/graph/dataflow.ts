import { BitSet, type Run } from "./bit-set";
import type { BlockId, Graph } from "./graph";
import { depthFirstTreeOf } from "./traversal";

/** Facts that hold when they do on some path. What a block passes on is `gen`, and what it was given less `kill`. */
export interface DataFlowProblem {
  readonly direction: "forward" | "backward";
  /** Facts are the integers below this number. */
  readonly facts: number;
  gen(block: BlockId): Iterable<number>;
  /** In runs, since one write kills all the others of its variable, however many. */
  kill(block: BlockId): Iterable<Run>;
}

/** Start and end are those of the block as it runs, whichever way the facts flow. */
export interface DataFlowSolution {
  holdsAtStart(block: BlockId, fact: number): boolean;
  holdsAtEnd(block: BlockId, fact: number): boolean;
}

/** The least fixed point, on any graph. Sweeping along the flow takes about as many rounds as the loops are deep. */
export function solve(graph: Graph, problem: DataFlowProblem): DataFlowSolution {
  const isForward = problem.direction === "forward";
  const { postorder } = depthFirstTreeOf(graph);
  const order = isForward ? postorder.toReversed() : postorder;
  const [upstream, downstream] = isForward
    ? [graph.predecessors, graph.successors]
    : [graph.successors, graph.predecessors];
  const gen = upstream.map((_, block) => [...problem.gen(block)]);
  const kill = upstream.map((_, block) => [...problem.kill(block)]);
  const given = upstream.map(() => BitSet.EMPTY);
  const passed = upstream.map(() => BitSet.EMPTY);

  const isStale = new Uint8Array(graph.size).fill(problem.facts > 0 ? 1 : 0);
  while (isStale.includes(1)) {
    for (const block of order) {
      if (!isStale[block]) continue;
      isStale[block] = 0;
      given[block] = upstream[block].reduce((facts, source) => facts.union(passed[source]), BitSet.EMPTY);
      const facts = given[block].changed(kill[block], gen[block]);
      if (passed[block].includes(facts)) continue;
      passed[block] = facts;
      for (const target of downstream[block]) isStale[target] = 1;
    }
  }

  const [atStart, atEnd] = isForward ? [given, passed] : [passed, given];
  return {
    holdsAtStart: (block, fact) => atStart[block].has(fact),
    holdsAtEnd: (block, fact) => atEnd[block].has(fact),
  };
}
