import ts from "typescript";
import { append, remember } from "../graph/collections";
import { analyzedRoutineOf, callbackLoopOf } from "../syntax/callbacks";
import { gatherer } from "../syntax/gather";
import { nodeCache } from "../syntax/node-cache";
import { type Span, spanOf, walk } from "../syntax/nodes";
import { type Routine, routineAround } from "../syntax/routines";
import type { SourceLoop } from "./flow-graph";

/** The loop's keyword, or the name of the method that runs its callback. */
export function keywordSpanOf(loop: SourceLoop["node"]): Span {
  if (ts.isCallExpression(loop)) return spanOf(callbackLoopOf(loop)?.method ?? loop);
  const start = loop.getStart();
  const keyword = ts.isDoStatement(loop) ? "do" : ts.isWhileStatement(loop) ? "while" : "for";
  return { start, end: start + keyword.length };
}

const loopsIn = gatherer<ts.Node>((node, loops) => {
  if (ts.isIterationStatement(node, false) || callbackLoopOf(node)) loops.push(node);
});

const loopsOfFiles = nodeCache<ReadonlyMap<Routine, readonly ts.Node[]>>();

/** The loop statements and what may be callback loops, by the routine whose graph they are in, in source order. */
export function loopsByRoutineIn(file: ts.SourceFile): ReadonlyMap<Routine, readonly ts.Node[]> {
  return remember(loopsOfFiles, file, () => {
    const byRoutine = new Map<Routine, ts.Node[]>();
    for (const loop of loopsIn(file)) append(byRoutine, analyzedRoutineOf(routineAround(loop)), loop);
    return byRoutine;
  });
}

export function routinesWithLoops(file: ts.SourceFile): Routine[] {
  return [...loopsByRoutineIn(file).keys()];
}

export function conditionOf(loop: ts.Node): ts.Expression | undefined {
  if (ts.isForStatement(loop)) return loop.condition;
  return ts.isWhileStatement(loop) || ts.isDoStatement(loop) ? loop.expression : undefined;
}

/** The statements in a loop statement, or in a callback, that take control out of the loop. */
export function jumpsOutOf(loop: ts.Node): ts.Statement[] {
  const jumps: ts.Statement[] = [];
  const isWithin = (start: ts.Node, test: (node: ts.Node) => boolean): boolean =>
    !!ts.findAncestor(start, (node) => (node === loop ? "quit" : test(node)));
  const leaves = (jump: ts.BreakOrContinueStatement): boolean => {
    const { label } = jump;
    if (!label)
      return (
        ts.isBreakStatement(jump) &&
        !isWithin(jump, (node) => ts.isIterationStatement(node, false) || ts.isSwitchStatement(node))
      );
    const target = ts.findAncestor(
      jump,
      (node): node is ts.LabeledStatement => ts.isLabeledStatement(node) && node.label.text === label.text,
    );
    return (
      !!target &&
      target.pos <= loop.pos &&
      (ts.isBreakStatement(jump) || target.statement.end !== loop.end || !ts.isLabeledStatement(loop.parent))
    );
  };
  const isCaught = (node: ts.Node): boolean =>
    ts.isTryStatement(node.parent) && node.parent.tryBlock === node && !!node.parent.catchClause;
  walk(loop, (node) => {
    if (ts.isBreakOrContinueStatement(node) && leaves(node)) jumps.push(node);
    if (ts.isReturnStatement(node) && !ts.isFunctionLike(loop)) jumps.push(node);
    if (ts.isThrowStatement(node) && !isWithin(node, isCaught)) jumps.push(node);
    return node === loop || !ts.isFunctionLike(node);
  });
  return jumps;
}
