import assert from "node:assert/strict";
import ts from "typescript";
import { buildFlowGraph } from "../../server/flow/build";
import { callbackLoopRunning } from "../../server/syntax/callbacks";
import type { FlowGraph } from "../../server/flow/flow-graph";
import { isRoutine } from "../../server/syntax/routines";
import { findAll } from "../../server/syntax/nodes";
import { limitNodesOf } from "../../server/graph/reducibility";
import { breadthFirstOrderOf } from "../../server/graph/traversal";

export const parse = (text: string, name = "test.ts") => ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);

/** The graph of every routine, in source order, with all that looks like a callback loop taken for one. */
export function graphsOf(text: string, name?: string) {
  return findAll(parse(text, name), isRoutine)
    .filter((routine) => !callbackLoopRunning(routine))
    .map((routine) => buildFlowGraph(routine, () => true));
}

/** Checks what flow-graph.ts promises. */
export function verify({ graph, exit, blocks, steps, extents, sourceLoops, loopNest }: FlowGraph) {
  assert.equal(breadthFirstOrderOf(graph).length, graph.size, "every block is reachable");
  assert.deepEqual(graph.predecessors[graph.entry], []);
  assert.equal(limitNodesOf(graph).length, 1, "the graph is reducible");

  blocks.forEach(({ steps, handler, branch }, block) => {
    const targets = graph.successors[block];
    assert.equal(targets.length === 0, block === exit, "only the exit leads nowhere");
    assert.ok(steps.every((step, place) => step.block === block && step.index === steps[0].index + place));
    for (const target of [handler, branch?.whenTrue, branch?.whenFalse]) {
      assert.ok(target === undefined || targets.includes(target));
    }
  });
  assert.ok(steps.every((step, index) => step.index === index));
  for (const { first, end } of extents.values()) assert.ok(first <= end && end <= steps.length);

  const byHeader = new Map(sourceLoops.map((loop) => [loop.header, loop]));
  assert.equal(byHeader.size, sourceLoops.length, "no two loops share a header");
  for (const { header, preheader } of sourceLoops) assert.deepEqual(graph.successors[preheader], [header]);
  for (const loop of loopNest.loops) {
    const { preheader, extent } = byHeader.get(loop.header)!;
    assert.equal(loop.preheader, preheader);
    const repeated = loop.blocks.flatMap((block) => blocks[block].steps);
    assert.ok(repeated.every(({ index }) => extent.first <= index && index < extent.end));
  }
}
