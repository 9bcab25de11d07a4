import assert from "node:assert/strict";
import { dominatorTreeOf } from "../../server/graph/dominators";
import { type Graph, graphOf } from "../../server/graph/graph";
import { loopNestOf } from "../../server/graph/loops";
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

const nestOf = (graph: Graph) => loopNestOf(graph, dominatorTreeOf(graph));
const summaryOf = (graph: Graph) =>
  nestOf(graph).loops.map(
    ({ header, latches, blocks, depth }) => `${named(latches)}→${header + 1} {${named(sorted(blocks))}} depth ${depth}`,
  );

describe("natural loops", () => {
  it("are the known ones in graphs A, B and C", () => {
    assert.deepEqual(summaryOf(GRAPH_A), [
      "9→1 {1,2,3,4,5,6,7,8,9,10} depth 1",
      "4,8→3 {3,4,5,6,7,8,10} depth 2",
      "7→4 {4,5,6,7,8,10} depth 3",
      "10→7 {7,8,10} depth 4",
    ]);
    assert.deepEqual(summaryOf(GRAPH_B), ["3,4→2 {2,3,4} depth 1", "10→5 {5,8,9,10} depth 1", "9→8 {8,9} depth 2"]);
    assert.deepEqual(summaryOf(GRAPH_C), []);
  });

  it("have a preheader only where one block leads to the header and nowhere else", () => {
    const preheaderOf = (...successors: number[][]) => nestOf(graphOf(successors)).loops[0].preheader;
    assert.equal(preheaderOf([1], [1]), 0);
    assert.equal(preheaderOf([1, 2], [1], []), undefined);
    assert.equal(preheaderOf([1, 2], [3], [3], [3]), undefined);
    assert.equal(preheaderOf([0]), undefined);
  });

  it("agree with the definition", () => {
    forAllGraphs((graph) => {
      const nest = nestOf(graph);
      for (const header of blocksOf(graph)) {
        const latches = graph.predecessors[header].filter((source) => dominatesByDefinition(graph, header, source));
        const loop = nest.loopHeadedBy(header);
        assert.deepEqual(loop?.latches ?? [], latches);
        if (!loop) continue;
        const reaching = latches.flatMap((latch) => [
          ...reached(graph.predecessors, latch, (block) => block === header),
        ]);
        const body = sorted(new Set([header, ...reaching]));
        assert.deepEqual(sorted(loop.blocks), body);
        assert.deepEqual(
          blocksOf(graph).filter((block) => nest.contains(loop, block)),
          body,
        );
        const exits = edgesOf(graph).filter(({ from, to }) => body.includes(from) && !body.includes(to));
        assert.deepEqual(
          loop.exits.toSorted((a, b) => a.from - b.from),
          exits,
        );
      }
    });
  });

  it("nest by inclusion, outer ones first", () => {
    forAllGraphs((graph) => {
      const nest = nestOf(graph);
      for (const block of blocksOf(graph)) {
        const around = nest.loops.filter((loop) => loop.blocks.includes(block));
        assert.equal(nest.depthOf(block), around.length);
        assert.equal(nest.innermostLoop(block), around.at(-1));
        around.forEach((loop, index) => assert.equal(loop.parent, around[index - 1]));
      }
      for (const loop of nest.loops) {
        assert.deepEqual(
          loop.children,
          nest.loops.filter(({ parent }) => parent === loop),
        );
      }
    });
  });

  it("need no stack for a deep nest", () => {
    assert.equal(nestOf(nestedLoops(100_000)).depthOf(100_000), 100_000);
  });
});
