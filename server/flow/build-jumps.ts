import ts from "typescript";
import { buildExpression } from "./build-expressions";
import { bind } from "./build-patterns";
import { buildStatement } from "./build-statements";
import type { Draft, FinallyFrame, Frame } from "./draft";

export function buildReturn(draft: Draft, node: ts.ReturnStatement): void {
  if (node.expression) buildExpression(draft, node.expression);
  const frame = draft.frames.findLast((frame) => frame.kind === "routine");
  if (!frame) return;
  draft.emit({ kind: "return", node, from: frame.routine });
  draft.edgeOutTo(frame.end, frame);
  draft.endPath();
}

/** A generator can be closed at any `yield`, which runs its `finally` blocks as a `return` would. */
export function buildGeneratorClose(draft: Draft): void {
  const frame = draft.frames.findLast((frame) => frame.kind === "routine");
  if (!frame || !draft.frames.some(({ kind }) => kind === "finally")) return;
  draft.edgeOutTo(frame.end, frame);
  draft.fallInto();
}

export function buildThrow(draft: Draft, node: ts.ThrowStatement): void {
  buildExpression(draft, node.expression);
  draft.emit({ kind: "throw", node });
  rethrow(draft);
  draft.endPath();
}

function rethrow(draft: Draft): void {
  if (draft.edgeToHandler() === undefined) draft.edgeTo(draft.exit);
}

/** In half-typed code a jump may have no target, and then it does nothing. */
export function buildBreakOrContinue(draft: Draft, node: ts.BreakOrContinueStatement): void {
  const frame = draft.frames.findLast((frame) => frame.kind === "routine" || isTargetOf(node, frame));
  if (frame?.kind !== "statement") return;
  draft.edgeOutTo(ts.isContinueStatement(node) ? (frame.next ?? frame.end) : frame.end, frame);
  draft.endPath();
}

function isTargetOf(jump: ts.BreakOrContinueStatement, frame: Frame): boolean {
  if (frame.kind !== "statement") return false;
  if (ts.isContinueStatement(jump) && frame.next === undefined) return false;
  if (!jump.label) return !ts.isLabeledStatement(frame.node);
  let labeled = ts.isLabeledStatement(frame.node) ? frame.node : frame.node.parent;
  for (; ts.isLabeledStatement(labeled); labeled = labeled.parent) {
    if (labeled.label.text === jump.label.text) return true;
  }
  return false;
}

export function buildTry(draft: Draft, { tryBlock, catchClause, finallyBlock }: ts.TryStatement): void {
  const close = finallyBlock && openFinally(draft, () => buildStatement(draft, finallyBlock));
  if (catchClause) buildTryCatch(draft, tryBlock, catchClause);
  else buildStatement(draft, tryBlock);
  close?.();
}

function buildTryCatch(draft: Draft, guarded: ts.Block, clause: ts.CatchClause): void {
  draft.fallInto();
  const start = draft.newBlock();
  const after = draft.newBlock();
  draft.within({ kind: "catch", start }, () => buildStatement(draft, guarded));
  draft.edgeTo(after);
  draft.resumeAt(start);
  if (clause.variableDeclaration) bind(draft, clause.variableDeclaration.name, { kind: "exception", node: clause });
  buildStatement(draft, clause.block);
  draft.fallInto(after);
}

/**
 * `using` is a `finally` around the rest of its scope, and the result is to be called where that ends. It guards its
 * own initializers too, since the second of them may throw when the first has given a resource.
 */
export function openDisposal(draft: Draft, list: ts.VariableDeclarationList): (() => void) | undefined {
  if (!(list.flags & ts.NodeFlags.Using)) return undefined;
  return openFinally(draft, () => draft.emit({ kind: "dispose", node: list }));
}

/** Guards all that is built until the result is called. */
function openFinally(draft: Draft, buildFinally: () => void): () => void {
  draft.fallInto();
  const start = draft.newBlock();
  const frame: FinallyFrame = { kind: "finally", start, waitingJumps: new Map(), hasWaitingException: false };
  draft.frames.push(frame);
  return () => {
    draft.frames.pop();
    const endsNormally = draft.isReachable;
    draft.fallInto(start);
    buildFinally();
    for (const [target, owner] of frame.waitingJumps) draft.edgeOutTo(target, owner);
    if (frame.hasWaitingException) rethrow(draft);
    if (endsNormally) draft.fallInto();
    else draft.endPath();
  };
}
