import ts from "typescript";
import type { Extent } from "../flow/flow-graph";
import { encloses, isLogicalAssignmentOperator, isLogicalOperator } from "../syntax/nodes";
import { isRoutine } from "../syntax/routines";
import type { AnalyzedFunction, Loop } from "./analyzed-function";

/** The place in the text that stands for a loop's preheader: a declaration can go in front of it. */
export interface Anchor {
  /** A statement, or the expression that is the body of an arrow function. */
  readonly node: ts.Statement | ts.Expression;
  /** What runs between there and the loop: an initializer, an iterable, or the earlier links of a chain. */
  readonly prefix: Extent;
  /** Whether control may pass by the loop from there. */
  readonly isConditional: boolean;
}

export function anchorOf(fn: AnalyzedFunction, loop: Loop): Anchor | undefined {
  if (loop.calls) {
    const { anchor, isConditional } = loop.calls;
    return anchor && { node: anchor, prefix: { first: 0, end: loop.extent.first }, isConditional };
  }
  let node: ts.Node = loop.node;
  let isConditional = false;
  while (!ts.isStatement(node) && !(ts.isArrowFunction(node.parent) && node.parent.body === node)) {
    if (isRoutine(node.parent) || ts.isClassLike(node.parent) || ts.isEnumMember(node.parent)) return undefined;
    isConditional ||= isOptionalPart(node);
    node = node.parent;
  }
  while (ts.isLabeledStatement(node.parent)) node = node.parent;
  const first = fn.flow.extents.get(node)?.first;
  if (first === undefined || ts.findAncestor(node, ts.isWithStatement)) return undefined;
  // A callback in the condition of a loop starts anew on each of that loop's passes.
  const around = fn
    .loopsAround(fn.flow.steps[loop.extent.first])
    .find((other) => other.natural.depth < loop.natural.depth);
  if (around && encloses(node, around.node)) return undefined;
  return { node: node as Anchor["node"], prefix: { first, end: loop.extent.first }, isConditional };
}

function isOptionalPart(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isOptionalChain(node) || ts.isOptionalChain(parent) || ts.isCaseClause(parent) || ts.isBindingElement(parent))
    return true;
  const operator = ts.isBinaryExpression(parent) && parent.right === node && parent.operatorToken.kind;
  return !!operator && (isLogicalOperator(operator) || isLogicalAssignmentOperator(operator));
}
