import assert from "node:assert/strict";
import { componentsOf } from "../../server/graph/components";
import { breadthFirstOrderOf, depthFirstTreeOf } from "../../server/graph/traversal";
import { blocksOf, edgesOf, forAllGraphs, GRAPH_A, GRAPH_C, named, reached, sorted } from "./graphs";

describe("traversals", () => {
  it("give the known orders of graph A", () => {
    const tree = depthFirstTreeOf(GRAPH_A);
    assert.deepEqual(named(tree.preorder), [1, 2, 3, 4, 5, 7, 8, 9, 10, 6]);
    assert.deepEqual(named(tree.postorder), [9, 10, 8, 7, 5, 6, 4, 3, 2, 1]);
    assert.deepEqual(named(breadthFirstOrderOf(GRAPH_A)), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  });

  it("find one retreating edge in graph C", () => {
    const { classOf } = depthFirstTreeOf(GRAPH_C);
    const classes = edgesOf(GRAPH_C).map(({ from, to }) => classOf(from, to));
    assert.deepEqual(classes, ["tree", "forward", "tree", "retreating"]);
  });

  it("order blocks and class edges as the recursive search does", () => {
    forAllGraphs((graph) => {
      const tree = depthFirstTreeOf(graph);
      const preorder: number[] = [];
      const postorder: number[] = [];
      const visit = (from: number) => {
        preorder.push(from);
        for (const to of graph.successors[from]) {
          const finished = preorder.indexOf(to) > preorder.indexOf(from) ? "forward" : "cross";
          const seen = postorder.includes(to) ? finished : "retreating";
          assert.equal(tree.classOf(from, to), preorder.includes(to) ? seen : "tree");
          if (!preorder.includes(to)) visit(to);
        }
        postorder.push(from);
      };
      visit(graph.entry);
      assert.deepEqual([tree.preorder, tree.postorder], [preorder, postorder]);
    });
  });

  it("list blocks breadth first by their distance from the entry", () => {
    forAllGraphs((graph) => {
      const distances = blocksOf(graph).map((block) => (block === graph.entry ? 0 : Infinity));
      for (let round = 0; round < graph.size; round++) {
        for (const { from, to } of edgesOf(graph)) distances[to] = Math.min(distances[to], distances[from] + 1);
      }
      const order = breadthFirstOrderOf(graph);
      assert.deepEqual(sorted(order), blocksOf(graph));
      assert.deepEqual(
        order.map((block) => distances[block]),
        sorted(distances),
      );
    });
  });
});

describe("strongly connected components", () => {
  it("hold the cycle of graph C together", () => {
    assert.deepEqual(componentsOf(GRAPH_C).all.map(named), [[1], [2, 3]]);
  });

  it("are the blocks that reach each other, in topological order", () => {
    forAllGraphs((graph) => {
      const { all, indexOf } = componentsOf(graph);
      for (const block of blocksOf(graph)) {
        const before = reached(graph.predecessors, block);
        const mutual = [...reached(graph.successors, block)].filter((other) => before.has(other));
        assert.deepEqual(sorted(all[indexOf(block)]), sorted(mutual));
      }
      for (const { from, to } of edgesOf(graph)) assert.ok(indexOf(from) <= indexOf(to));
    });
  });
});
