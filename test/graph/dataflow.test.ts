import assert from "node:assert/strict";
import fc from "fast-check";
import { solve } from "../../server/graph/dataflow";
import { anyGraph, blocksOf, reached } from "./graphs";

// On both sides of the borders between the words of a bit set.
const FACTS = [0, 1, 31, 32, 63, 64, 99];
const factsByBlock = fc.array(fc.subarray(FACTS, { maxLength: 3 }), { minLength: 14, maxLength: 14 });
const run = fc.tuple(fc.constantFrom(...FACTS), fc.constantFrom(0, 1, 1, 2, 32, 33, 70));
const runsByBlock = fc.array(fc.array(run, { maxLength: 2 }), { minLength: 14, maxLength: 14 });

describe("the data-flow solver", () => {
  for (const direction of ["forward", "backward"] as const) {
    it(`carries a fact ${direction} along exactly the paths that do not kill it`, () => {
      const property = fc.property(anyGraph, factsByBlock, runsByBlock, (graph, gen, kill) => {
        const solution = solve(graph, {
          direction,
          facts: 100,
          gen: (block) => gen[block],
          kill: (block) => kill[block].map(([first, length]) => [first, first + length]),
        });
        const [upstream, isGiven, isPassed] =
          direction === "forward"
            ? [graph.predecessors, solution.holdsAtStart, solution.holdsAtEnd]
            : [graph.successors, solution.holdsAtEnd, solution.holdsAtStart];
        for (const fact of FACTS) {
          const makes = (block: number) => gen[block].includes(fact);
          const stops = (block: number) =>
            kill[block].some(([first, length]) => first <= fact && fact < first + length) && !makes(block);
          const passes = (block: number) => [...reached(upstream, block, stops)].some(makes);
          for (const block of blocksOf(graph)) {
            assert.equal(isPassed(block, fact), passes(block));
            assert.equal(isGiven(block, fact), upstream[block].some(passes));
          }
        }
      });
      fc.assert(property, { numRuns: 1000, seed: 1 });
    });
  }
});
