import assert from "node:assert/strict";
import {
  blocksIn,
  type ControlTree,
  isRegion,
  type Region,
  type RegionKind,
  subtreesOf,
} from "../../server/graph/control-tree";
import { cycleNestOf } from "../../server/graph/cycles";
import { dominatorTreeOf } from "../../server/graph/dominators";
import { type Graph, graphOf } from "../../server/graph/graph";
import { intervalTreeOf } from "../../server/graph/intervals";
import { loopNestOf } from "../../server/graph/loops";
import { limitNodesOf } from "../../server/graph/reducibility";
import { structureOf } from "../../server/graph/structure";
import { blocksOf, edgesOf, forAllGraphs, GRAPH_A, GRAPH_B, GRAPH_C, nestedLoops, reached, sorted } from "./graphs";

const loopsOf = (graph: Graph) => loopNestOf(graph, dominatorTreeOf(graph));
const intervals = (graph: Graph) => intervalTreeOf(graph, cycleNestOf(graph, loopsOf(graph)));
const structure = (graph: Graph) => structureOf(graph, dominatorTreeOf(graph), cycleNestOf(graph, loopsOf(graph)));
const print = (tree: ControlTree): string =>
  isRegion(tree) ? `${tree.kind}(${tree.parts.map(print).join(" ")})` : `${tree + 1}`;
const regionsIn = (tree: ControlTree) => subtreesOf(tree).filter((subtree) => isRegion(subtree));
const LOOPS: RegionKind[] = ["self-loop", "while", "natural-loop"];

describe("interval analysis", () => {
  it("gives the control trees of graphs A, B and C", () => {
    assert.deepEqual([GRAPH_A, GRAPH_B, GRAPH_C].map(intervals).map(print), [
      "natural-loop(1 2 natural-loop(3 natural-loop(4 6 5 natural-loop(7 acyclic(8 10)))) 9)",
      "acyclic(1 natural-loop(2 4 3) 6 natural-loop(5 natural-loop(8 9) 10) acyclic(7 11) 12)",
      "acyclic(1 improper(2 3))",
    ]);
  });

  it("gives regions that are what their kind says", () =>
    checkRegions(intervals, ["acyclic", "natural-loop", "improper"]));

  it("leaves no block outside an acyclic region that holds all its predecessors", () => {
    forAllGraphs((graph) => {
      for (const { kind, parts } of regionsIn(intervals(graph))) {
        for (const region of parts.filter((part) => isRegion(part)).filter((part) => part.kind === "acyclic")) {
          const isHeader = (block: ControlTree) => kind === "natural-loop" && block === parts[0];
          const others = parts.filter((part) => part !== region && !isHeader(part));
          const firstBlocks = others.flatMap((part) =>
            !isRegion(part) ? [part] : part.kind === "acyclic" ? [blocksIn(part)[0]] : [],
          );
          for (const block of firstBlocks.filter((block) => block !== graph.entry)) {
            assert.ok(graph.predecessors[block].some((source) => !blocksIn(region).includes(source)));
          }
        }
      }
    });
  });
});

describe("structural analysis", () => {
  it("gives the control trees of graphs A, B and C", () => {
    assert.deepEqual([GRAPH_A, GRAPH_B, GRAPH_C].map(structure).map(print), [
      "self-loop(sequence(if-then(1 2) self-loop(sequence(3 natural-loop(4 6 5 natural-loop(7 8 10)))) 9))",
      "sequence(1 proper(natural-loop(2 4 3) natural-loop(5 sequence(self-loop(sequence(8 9)) 10)) 6 sequence(7 11)) 12)",
      "sequence(1 improper(2 3))",
    ]);
  });

  const constructs = {
    "sequence(1 2 3)": [[1], [2], []],
    "sequence(if-then(1 2) 3)": [[1, 2], [2], []],
    "sequence(if-else(1 2 3) 4)": [[1, 2], [3], [3], []],
    "sequence(switch(1 2 3 4) 5)": [[1, 2, 3], [4], [4], [4], []],
    "sequence(proper(1 2 3 4) 5)": [[1, 3], [2, 3], [4], [4], []],
    "sequence(1 self-loop(2) 3)": [[1], [1, 2], []],
    "sequence(1 while(2 3) 4)": [[1], [2, 3], [1], []],
    "sequence(1 natural-loop(2 3) 4)": [[1], [2, 3], [1, 3], []],
  };
  for (const [expected, successors] of Object.entries(constructs)) {
    it(`finds ${expected}`, () => assert.equal(print(structure(graphOf(successors))), expected));
  }

  it("gives regions that are what their kind says", () => {
    checkRegions(structure, ["sequence", "if-then", "if-else", "switch", "proper", "improper", ...LOOPS]);
  });

  it("needs no stack for a deep nest, a long sequence or a long chain of conditions", () => {
    const size = 30_000;
    const chain = (next: (block: number) => number[]) =>
      graphOf([...Array.from({ length: size }, (_, block) => next(block)), [size + 2], [size + 2], []]);
    assert.equal(blocksIn(intervals(nestedLoops(size))).length, size + 1);
    assert.equal(blocksIn(structure(nestedLoops(size))).length, size + 1);
    assert.equal(regionsIn(structure(chain((block) => (block ? [block + 1] : [1, size + 1])))).length, 3);
    assert.equal(regionsIn(structure(chain((block) => [block + 1, size + 1]))).length, 2);
  });
});

function checkRegions(analyse: (graph: Graph) => ControlTree, kinds: RegionKind[]) {
  const seen = new Set<RegionKind>();
  forAllGraphs((graph) => {
    const tree = analyse(graph);
    const regions = regionsIn(tree);
    assert.deepEqual(sorted(blocksIn(tree)), blocksOf(graph));
    for (const region of regions) {
      assert.ok(isWhatItSays(graph, region), `${print(region)} in ${print(tree)}`);
      seen.add(region.kind);
    }
    const describe = (blocks: readonly number[]) => `${blocks[0]}: ${sorted(blocks)}`;
    assert.deepEqual(
      regions
        .filter(({ kind }) => LOOPS.includes(kind))
        .map(blocksIn)
        .map(describe)
        .sort(),
      loopsOf(graph)
        .loops.map(({ blocks }) => describe(blocks))
        .sort(),
    );
    assert.equal(
      regions.some(({ kind }) => kind === "improper"),
      limitNodesOf(graph).length > 1,
    );
  });
  assert.deepEqual([...seen].sort(), kinds.sort());
}

/** Looks at the edges between the region's parts. An edge back to the first part may belong to a cycle around it. */
function isWhatItSays(graph: Graph, region: Region) {
  const OUTSIDE = -1;
  const parts = region.parts.map(blocksIn);
  const partOf = (block: number) => parts.findIndex((blocks) => blocks.includes(block));
  const edges = edgesOf(graph).map(({ from, to }) => [partOf(from), partOf(to)]);
  const targets = parts.map((_, part) =>
    sorted(new Set(edges.filter(([from, to]) => from === part && to !== part).map(([, to]) => to))),
  );
  const inner = targets.map((list) => list.filter((to) => to !== OUTSIDE));
  const forward = inner.map((list) => list.filter((to) => to > 0));
  const arms = [...parts.keys()].slice(1);

  if (region.kind === "improper") return inner.every((_, part) => reached(inner, part).size === parts.length);
  if (edges.some(([from, to]) => from === OUTSIDE && to > 0) || reached(forward, 0).size < parts.length) return false;
  if (forward.some((list, part) => list.some((to) => reached(forward, to).has(part)))) return false;
  const isFan = `${forward[0]}` === `${arms}` && arms.every((arm) => forward[arm].length === 0);
  switch (region.kind) {
    case "sequence":
      return arms.length > 0 && arms.every((part) => `${targets[part - 1]}` === `${part}`);
    case "if-then":
      return isFan && arms.length === 1 && targets[1].length === 1;
    case "if-else":
      return isFan && arms.length === 2 && `${targets[0]}` === "1,2" && `${targets[1]}` === `${targets[2]}`;
    case "switch":
      return isFan && arms.length >= 2 && arms.every((arm) => `${targets[arm]}` === `${targets[1]}`);
    case "proper":
    case "acyclic":
      return arms.length > 0;
    case "self-loop":
      return arms.length === 0;
    case "while":
      return `${targets[0]}` === `${OUTSIDE},1` && `${targets[1]}` === "0" && arms.length === 1;
    case "natural-loop":
      return inner.every((_, part) => reached(inner, part).has(0));
  }
}
