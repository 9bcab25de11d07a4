import ts from "typescript";
import type { BlockId } from "../graph/graph";
import { callbackLoopOf } from "../syntax/callbacks";
import {
  isAccess,
  isAssignmentOperator,
  isIncrement,
  isLogicalAssignmentOperator,
  isLogicalOperator,
  isWrapper,
  unwrap,
} from "../syntax/nodes";
import { classOperandsOf, operandsOf } from "../syntax/operands";
import { buildCallbackLoop } from "./build";
import { buildGeneratorClose } from "./build-jumps";
import { assign } from "./build-patterns";
import type { Draft } from "./draft";

/** Sums and method chains lean left and grow long, so their left side is followed in a loop. */
export function buildExpression(draft: Draft, root: ts.Expression): void {
  const first = draft.stepCount;
  const spine = [root];
  for (let left = leftOperandOf(root); left; left = leftOperandOf(left)) spine.push(left);

  let afterChain: BlockId | undefined;
  for (let node = spine.pop(); node; node = spine.pop()) {
    if ("questionDotToken" in node && node.questionDotToken) {
      afterChain ??= draft.newBlock();
      draft.edgeTo(afterChain);
      draft.fallInto();
    }
    buildAfterLeftOperand(draft, node);
    draft.closeExtent(node, first);
    if (afterChain !== undefined && !(spine.length > 0 && ts.isOptionalChain(node.parent))) {
      draft.fallInto(afterChain);
      afterChain = undefined;
    }
  }
}

function leftOperandOf(node: ts.Expression): ts.Expression | undefined {
  if (isAccess(node) || ts.isCallExpression(node) || isWrapper(node)) return node.expression;
  return ts.isBinaryExpression(node) && !isAssignmentOperator(node.operatorToken.kind) ? node.left : undefined;
}

function buildAfterLeftOperand(draft: Draft, node: ts.Expression): void {
  if (ts.isIdentifier(node)) return draft.emit({ kind: "read", node });
  if (isWrapper(node)) return;

  if (ts.isBinaryExpression(node)) buildBinary(draft, node);
  else if (ts.isCallExpression(node)) buildCall(draft, node);
  else if (ts.isElementAccessExpression(node)) buildExpression(draft, node.argumentExpression);
  else if (ts.isConditionalExpression(node)) buildConditional(draft, node);
  else if (ts.isDeleteExpression(node)) buildDelete(draft, unwrap(node.expression));
  else if (ts.isClassExpression(node)) buildClass(draft, node);
  else for (const operand of operandsOf(node)) buildExpression(draft, operand);

  if (isIncrement(node)) assign(draft, unwrap(node.operand), { kind: "update", node });
  draft.emit({ kind: "evaluate", node });
  if (ts.isYieldExpression(node)) buildGeneratorClose(draft);
}

function buildBinary(draft: Draft, node: ts.BinaryExpression): void {
  const operator = node.operatorToken.kind;
  const buildRight = (): void => buildExpression(draft, node.right);
  if (isLogicalOperator(operator)) return optionally(draft, buildRight);
  if (!isAssignmentOperator(operator)) return buildRight();

  const target = unwrap(node.left);
  const buildAssignment = (): void => {
    buildRight();
    assign(draft, target, { kind: "expression", node: node.right });
  };
  if (operator === ts.SyntaxKind.EqualsToken) {
    if (isAccess(target)) buildOperandsOfAccess(draft, target);
    return buildAssignment();
  }
  buildExpression(draft, node.left);
  if (isLogicalAssignmentOperator(operator)) return optionally(draft, buildAssignment);
  buildRight();
  assign(draft, target, { kind: "update", node });
}

function buildCall(draft: Draft, node: ts.CallExpression): void {
  for (const operand of operandsOf(node)) buildExpression(draft, operand);
  const loop = callbackLoopOf(node);
  if (loop && draft.isLoop(loop)) buildCallbackLoop(draft, loop);
}

/** Follows `a ? b : c ? d : …` in a loop, since such chains grow long. */
function buildConditional(draft: Draft, root: ts.ConditionalExpression): void {
  const chain: { node: ts.Expression; first: number; after: BlockId }[] = [];
  let last: ts.Expression = root;
  for (; ts.isConditionalExpression(last); last = last.whenFalse) {
    const [whenTrue, whenFalse, after] = [draft.newBlock(), draft.newBlock(), draft.newBlock()];
    chain.push({ node: last, first: draft.stepCount, after });
    buildBranch(draft, last.condition, whenTrue, whenFalse);
    draft.resumeAt(whenTrue);
    buildExpression(draft, last.whenTrue);
    draft.edgeTo(after);
    draft.resumeAt(whenFalse);
  }
  buildExpression(draft, last);
  for (const { node, first, after } of chain.reverse()) {
    draft.fallInto(after);
    if (node === root) return;
    draft.emit({ kind: "evaluate", node });
    draft.closeExtent(node, first);
  }
}

function buildDelete(draft: Draft, target: ts.Expression): void {
  if (!isAccess(target)) return buildExpression(draft, target);
  buildExpression(draft, target.expression);
  if (!ts.isElementAccessExpression(target)) return;
  const buildKey = (): void => buildExpression(draft, target.argumentExpression);
  if (ts.isOptionalChain(target)) optionally(draft, buildKey);
  else buildKey();
}

export function buildOperandsOfAccess(draft: Draft, node: ts.AccessExpression): void {
  buildExpression(draft, node.expression);
  if (ts.isElementAccessExpression(node)) buildExpression(draft, node.argumentExpression);
}

export function buildClass(draft: Draft, node: ts.ClassLikeDeclaration): void {
  for (const operand of classOperandsOf(node)) buildExpression(draft, operand);
}

/** Builds code that control may pass by. */
export function optionally(draft: Draft, build: () => void): void {
  const [start, after] = [draft.newBlock(), draft.newBlock()];
  draft.edgeTo(start);
  draft.edgeTo(after);
  draft.resumeAt(start);
  build();
  draft.fallInto(after);
}

interface Test {
  readonly node: ts.Expression;
  readonly start?: BlockId;
  readonly whenTrue: BlockId;
  readonly whenFalse: BlockId;
  /** The expressions that end with this test, outermost first, each with its first step. */
  readonly ending: readonly [ts.Expression, number][];
}

/** Builds a condition in which `&&`, `||` and `!` branch straight to their outcome. */
export function buildBranch(draft: Draft, condition: ts.Expression, whenTrue: BlockId, whenFalse: BlockId): void {
  const pending: Test[] = [{ node: condition, whenTrue, whenFalse, ending: [] }];
  for (let test = pending.pop(); test; test = pending.pop()) {
    const { node, start, whenTrue, whenFalse } = test;
    if (start !== undefined) draft.resumeAt(start);
    const ending = [...test.ending, [node, draft.stepCount]] satisfies Test["ending"];
    const operator = ts.isBinaryExpression(node) ? node.operatorToken.kind : undefined;
    const isAnd = operator === ts.SyntaxKind.AmpersandAmpersandToken;

    if (ts.isParenthesizedExpression(node)) {
      pending.push({ node: node.expression, whenTrue, whenFalse, ending });
    } else if (isNegation(node) && ts.isParenthesizedExpression(node.operand)) {
      pending.push({ node: node.operand, whenTrue: whenFalse, whenFalse: whenTrue, ending });
    } else if (ts.isBinaryExpression(node) && (isAnd || operator === ts.SyntaxKind.BarBarToken)) {
      const right = draft.newBlock();
      pending.push(
        { node: node.right, start: right, whenTrue, whenFalse, ending },
        { node: node.left, whenTrue: isAnd ? right : whenTrue, whenFalse: isAnd ? whenFalse : right, ending: [] },
      );
    } else {
      buildSimpleTest(draft, test);
    }
  }
}

function buildSimpleTest(draft: Draft, { node, whenTrue, whenFalse, ending }: Test): void {
  buildExpression(draft, node);
  for (const [outer, first] of ending.toReversed()) {
    if (!isWrapper(outer)) draft.emit({ kind: "evaluate", node: outer });
    draft.closeExtent(outer, first);
  }
  const truth = constantTruthOf(node);
  if (truth === undefined) draft.branch({ test: node, whenTrue, whenFalse });
  else draft.edgeTo(truth ? whenTrue : whenFalse);
}

function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

export function constantTruthOf(condition: ts.Expression): boolean | undefined {
  const node = unwrap(condition);
  if (isNegation(node)) {
    const truth = constantTruthOf(node.operand);
    return truth === undefined ? undefined : !truth;
  }
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  if (node.kind === ts.SyntaxKind.FalseKeyword || node.kind === ts.SyntaxKind.NullKeyword) return false;
  if (ts.isNumericLiteral(node)) return Number(node.text) !== 0;
  return ts.isStringLiteralLike(node) ? node.text !== "" : undefined;
}
