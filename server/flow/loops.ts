import ts from "typescript";
import { callbackLoopOf, hostOf } from "./callbacks";
import type { SourceLoop } from "./flow-graph";
import { type Routine, routineAround } from "./routines";
import { type Span, spanOf, walk } from "./syntax";

/** The loop's keyword, or the name of the method that runs its callback. */
export function keywordSpanOf(loop: SourceLoop["node"]): Span {
  if (ts.isCallExpression(loop)) return spanOf(callbackLoopOf(loop)?.method ?? loop);
  const start = loop.getStart();
  const keyword = ts.isDoStatement(loop) ? "do" : ts.isWhileStatement(loop) ? "while" : "for";
  return { start, end: start + keyword.length };
}

/** The hosts that have a loop statement, or what may be a callback loop, in source order of their first one. */
export function hostsWithLoops(file: ts.SourceFile): Routine[] {
  const hosts = new Set<Routine>();
  walk(file, (node) => {
    if (ts.isIterationStatement(node, false) || callbackLoopOf(node)) hosts.add(hostOf(routineAround(node)));
    return !ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node);
  });
  return [...hosts];
}
