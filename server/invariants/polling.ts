// A loop that tests something until it changes is written in the belief that it does.
import ts from "typescript";
import { jumpsOutOf } from "../flow/loops";
import { encloses } from "../syntax/nodes";
import type { AnalyzedFunction, Loop } from "./analyzed-function";
import { varyingOperandIn } from "./operands";

/** Whether `node` is part of a test that ends `loop`, and that only code which cannot be seen could turn. */
export function isAwaitedChange(fn: AnalyzedFunction, node: ts.Node, loop: Loop): boolean {
  if (!mayPoll(loop)) return false;
  const { blocks, extents } = fn.flow;
  return loop.natural.exits.some(({ from }) => {
    const test = blocks[from].branch?.test;
    const extent = test && (encloses(test, node) || encloses(node, test)) ? extents.get(test) : undefined;
    return !!test && !!extent && !varyingOperandIn(fn, extent, test, loop);
  });
}

/** A loop that runs until something holds reads in order to see a change. */
export function mayPoll({ node, calls }: Loop): boolean {
  if (calls) return false;
  if (ts.isForStatement(node)) return !node.incrementor || jumpsOutOf(node).length > 0;
  return ts.isWhileStatement(node) || ts.isDoStatement(node);
}
