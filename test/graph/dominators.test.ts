import assert from "node:assert/strict";
import { type DominatorTree, dominatorTreeOf, postdominatorTreeOf } from "../../server/graph/dominators";
import { type Graph, graphOf } from "../../server/graph/graph";
import { depthFirstTreeOf } from "../../server/graph/traversal";
import {
  blocksOf,
  dominatesByDefinition,
  forAllGraphs,
  GRAPH_A,
  GRAPH_B,
  named,
  nestedLoops,
  reached,
  sorted,
} from "./graphs";

const parentsIn = (tree: DominatorTree, graph: Graph) => blocksOf(graph).map(tree.immediateDominator);

/** The iterative algorithm: start from all blocks, and intersect in reverse postorder until nothing changes. */
function dominatorSetsOf(graph: Graph) {
  const sets = blocksOf(graph).map((block) => (block === graph.entry ? [block] : blocksOf(graph)));
  const order = depthFirstTreeOf(graph).postorder.toReversed().slice(1);
  for (let before = ""; before !== (before = JSON.stringify(sets));) {
    for (const block of order) {
      const isShared = (other: number) => graph.predecessors[block].every((source) => sets[source].includes(other));
      sets[block] = blocksOf(graph).filter((other) => other === block || isShared(other));
    }
  }
  return sets;
}

describe("dominators", () => {
  it("are the known ones in graphs A and B", () => {
    const answer = (graph: Graph) => named(parentsIn(dominatorTreeOf(graph), graph).slice(1) as number[]);
    assert.deepEqual(answer(GRAPH_A), [1, 1, 3, 4, 4, 4, 7, 8, 8]);
    assert.deepEqual(answer(GRAPH_B), [1, 2, 2, 4, 4, 4, 5, 8, 9, 7, 4]);
  });

  it("agree with the iterative algorithm and with the definition", () => {
    forAllGraphs((graph) => {
      const tree = dominatorTreeOf(graph);
      dominatorSetsOf(graph).forEach((expected, block) => {
        const ancestors = [];
        for (let above: number | undefined = block; above !== undefined; above = tree.immediateDominator(above)) {
          ancestors.push(above);
        }
        const blocks = blocksOf(graph);
        assert.deepEqual(sorted(ancestors), expected);
        assert.deepEqual(
          blocks.filter((other) => tree.dominates(other, block)),
          expected,
        );
        assert.deepEqual(
          blocks.filter((other) => dominatesByDefinition(graph, other, block)),
          expected,
        );
        assert.deepEqual(
          tree.children(block),
          blocks.filter((other) => tree.immediateDominator(other) === block),
        );
      });
    });
  });

  it("need no stack for a deep graph", () => {
    const graph = nestedLoops(100_000);
    assert.equal(dominatorTreeOf(graph).immediateDominator(100_000), 99_999);
    assert.equal(postdominatorTreeOf(graph, 0).immediateDominator(100_000), 99_999);
  });
});

describe("postdominators", () => {
  it("do not let the exit postdominate a branch into an endless loop", () => {
    const graph = graphOf([[1], [2, 4], [3], [2], []]);
    assert.deepEqual(parentsIn(postdominatorTreeOf(graph, 4), graph), [1, undefined, 3, undefined, undefined]);
  });

  it("end a graph without an exit at the latch of its last loop", () => {
    const graph = graphOf([[1], [2, 3], [1], [4], [3]]);
    assert.deepEqual(parentsIn(postdominatorTreeOf(graph, undefined), graph), [1, 3, 1, 4, undefined]);
  });

  it("lie on every path to the exit, and are all such blocks when every block reaches it", () => {
    forAllGraphs((graph) => {
      const exit = graph.size - 1;
      const tree = postdominatorTreeOf(graph, exit);
      const alwaysEnds = reached(graph.predecessors, exit).size === graph.size;
      for (const block of blocksOf(graph)) {
        for (const other of blocksOf(graph)) {
          const isOnEveryPath = !reached(graph.successors, block, (barred) => barred === other).has(exit);
          if (alwaysEnds) assert.equal(tree.dominates(other, block), isOnEveryPath);
          else if (tree.dominates(other, block))
            assert.ok(isOnEveryPath && reached(graph.successors, block).has(other));
        }
      }
    });
  });
});
