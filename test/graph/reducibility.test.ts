import assert from "node:assert/strict";
import { blocksIn } from "../../server/graph/control-tree";
import { cycleNestOf, entriesOf } from "../../server/graph/cycles";
import { dominatorTreeOf } from "../../server/graph/dominators";
import { extendedBlocksOf } from "../../server/graph/extended-blocks";
import { type Graph, graphOf } from "../../server/graph/graph";
import { loopNestOf } from "../../server/graph/loops";
import { splitNodes } from "../../server/graph/node-splitting";
import { limitNodesOf } from "../../server/graph/reducibility";
import {
  blocksOf,
  dominatesByDefinition,
  edgesOf,
  forAllGraphs,
  GRAPH_A,
  GRAPH_B,
  GRAPH_C,
  named,
  nestedLoops,
  reached,
  sorted,
} from "./graphs";

const improperRegionsOf = (graph: Graph) =>
  cycleNestOf(graph, loopNestOf(graph, dominatorTreeOf(graph))).cycles.filter(({ kind }) => kind === "improper");

/** The blocks on a cycle that has no back edge. A graph is reducible when there are none. */
function blocksOnImproperCycles(graph: Graph) {
  const forward = graph.successors.map((targets, from) =>
    targets.filter((to) => !dominatesByDefinition(graph, to, from)),
  );
  return blocksOf(graph).filter((block) => forward[block].some((target) => reached(forward, target).has(block)));
}

describe("extended basic blocks", () => {
  it("are the known ones in graph B", () => {
    assert.deepEqual(extendedBlocksOf(GRAPH_B).map(named), [[1], [2, 3, 4, 6], [5], [7, 11], [8, 9, 10], [12]]);
  });

  it("divide the graph into trees that cannot grow, with no join but the root", () => {
    forAllGraphs((graph) => {
      const trees = extendedBlocksOf(graph);
      assert.deepEqual(sorted(trees.flat()), blocksOf(graph));
      for (const [root, ...others] of trees) {
        assert.ok(root === graph.entry || graph.predecessors[root].length > 1);
        for (const block of others) {
          assert.equal(graph.predecessors[block].length, 1);
          assert.ok([root, ...others].includes(graph.predecessors[block][0]));
        }
      }
    });
  });
});

describe("T1 and T2", () => {
  it("reduce graphs A and B to one node, and leave graph C as it is", () => {
    assert.deepEqual([GRAPH_A, GRAPH_B, GRAPH_C].map(limitNodesOf).map(named), [[1], [1], [1, 2, 3]]);
  });

  it("leave one node exactly when every cycle has a back edge", () => {
    const seen = { true: 0, false: 0 };
    forAllGraphs((graph) => {
      const isReducible = blocksOnImproperCycles(graph).length === 0;
      assert.equal(limitNodesOf(graph).length === 1, isReducible);
      seen[`${isReducible}`]++;
    });
    assert.ok(seen.true > 200 && seen.false > 200, "the random graphs are of both kinds");
  });

  it("need no stack for a deep graph", () => {
    assert.deepEqual(limitNodesOf(nestedLoops(50_000)), [0]);
  });
});

describe("improper regions", () => {
  it("are {2, 3} in graph C, and none in graphs A and B", () => {
    const answers = [GRAPH_A, GRAPH_B, GRAPH_C].map((graph) => improperRegionsOf(graph).map(blocksIn).map(named));
    assert.deepEqual(answers, [[], [], [[2, 3]]]);
  });

  it("are strongly connected, have several entries, and cover the cycles without a back edge", () => {
    forAllGraphs((graph) => {
      const regions = improperRegionsOf(graph);
      for (const region of regions) {
        const blocks = sorted(blocksIn(region));
        const isOutside = (block: number) => !blocks.includes(block);
        for (const block of blocks) assert.deepEqual(sorted(reached(graph.successors, block, isOutside)), blocks);
        const entries = new Set(
          edgesOf(graph)
            .filter(({ from, to }) => isOutside(from) && !isOutside(to))
            .map(({ to }) => to),
        );
        assert.deepEqual(sorted(entriesOf(graph, region)), sorted(entries));
        assert.ok(entries.size > 1);
      }
      const covered = regions.flatMap(blocksIn);
      assert.deepEqual(
        blocksOnImproperCycles(graph).filter((block) => !covered.includes(block)),
        [],
      );
    });
  });
});

describe("node splitting", () => {
  const splitAll = (graph: Graph, maxCopies: number) => splitNodes(graph, new Set(blocksOf(graph)), maxCopies);

  it("copies one block of graph C", () => {
    const { graph, originals } = splitAll(GRAPH_C, 1)!;
    assert.deepEqual(graph.successors.map(named), [[2, 4], [3], [2], [2]]);
    assert.deepEqual(named(originals), [1, 2, 3, 3]);
  });

  it("gives a reducible graph with the same paths, and leaves a reducible one alone", () => {
    forAllGraphs((before) => {
      const { graph, originals } = splitAll(before, 500)!;
      assert.equal(limitNodesOf(graph).length, 1);
      assert.equal(reached(graph.successors, before.entry).size, graph.size);
      assert.equal(graph.size === before.size, blocksOnImproperCycles(before).length === 0);
      graph.successors.forEach((targets, block) => {
        assert.deepEqual(
          targets.map((target) => originals[target]),
          before.successors[originals[block]],
        );
      });
    });
  });

  it("touches only the region that it was asked about", () => {
    const twice = graphOf([[1, 2], [2], [1, 3], [4, 5], [5], [4]]);
    const { graph } = splitNodes(twice, new Set([4, 5]), 10)!;
    assert.deepEqual(improperRegionsOf(graph).map(blocksIn), [[1, 2]]);
  });

  it("gives up where the copies would explode", () => {
    const everyBlock = [...Array(20).keys()];
    const complete = graphOf(everyBlock.map((block) => everyBlock.filter((other) => other !== block && other > 0)));
    assert.equal(splitAll(complete, 200), undefined);
    assert.equal(splitAll(GRAPH_C, 0), undefined);
  });
});
