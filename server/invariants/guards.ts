// The tests that stand between the start of a pass and a step.
import ts from "typescript";
import type { Step } from "../flow/flow-graph";
import { isBindingName } from "../syntax/names";
import { isAccess, unwrap } from "../syntax/nodes";
import { isAmbient } from "../types/variables";
import type { AnalyzedFunction, Loop } from "./analyzed-function";

/** The walk over a condition is recursive. */
const MAX_PARTS = 500;

export interface Guard {
  readonly test: ts.Expression;
  readonly holds: boolean;
}

/** The tests in `loop` that control has passed whenever it gets to `step`, each with the way that it went. */
export function guardsOf({ flow }: AnalyzedFunction, step: Step, loop: Loop): Guard[] {
  const guards: Guard[] = [];
  for (let block = step.block; block !== undefined && block !== loop.header;) {
    const above = flow.dominators.immediateDominator(block);
    const branch = above === undefined ? undefined : flow.blocks[above].branch;
    // A `case` is also entered from the one above it.
    const isOnlyWay = branch && (flow.graph.predecessors[block].length === 1 || ts.isCaseClause(branch.test.parent));
    if (isOnlyWay && (block === branch.whenTrue || block === branch.whenFalse))
      guards.push({ test: unwrap(branch.test), holds: block === branch.whenTrue });
    block = above;
  }
  // The graph records no test for `a && b` where its value is used.
  for (let node: ts.Node = step.node; node !== loop.node && !ts.isStatement(node); node = node.parent) {
    const { parent } = node;
    if (!ts.isBinaryExpression(parent) || parent.right !== node) continue;
    const operator = parent.operatorToken.getText();
    if (operator === "&&" || operator === "||") guards.push(...partsOf(parent.left, operator));
  }
  return guards;
}

function partsOf(expression: ts.Expression, operator: "&&" | "||"): Guard[] {
  const test = unwrap(expression);
  return ts.isBinaryExpression(test) && test.operatorToken.getText() === operator
    ? [...partsOf(test.left, operator), ...partsOf(test.right, operator)]
    : [{ test, holds: operator === "&&" }];
}

/** Whether a test asks if the engine has a built-in. The types say that it has, and the program knows better. */
export function isBehindFeatureTest(fn: AnalyzedFunction, step: Step, loop: Loop): boolean {
  const { variables, callees } = fn.project;
  const isBuiltIn = (expression: ts.Expression): boolean => {
    const node = unwrap(expression);
    if (isAccess(node)) return callees.of(node).builtins.length > 0 || /^[A-Z]\w*(\.\w+)+$/.test(node.getText());
    const declaration = isBindingName(node) && variables.of(node).declaration;
    return !!declaration && isAmbient(declaration);
  };
  const seen = new Set<ts.Node>();
  const isProbe = (expression: ts.Expression): boolean => {
    const node = variables.trace(expression);
    if (seen.has(node) || seen.add(node).size > MAX_PARTS) return false;
    if (ts.isPrefixUnaryExpression(node)) return isProbe(node.operand);
    if (ts.isTypeOfExpression(node)) return isBuiltIn(node.expression);
    if (!ts.isBinaryExpression(node)) return isAccess(node) && callees.of(node).builtins.length > 0;
    if (node.operatorToken.kind === ts.SyntaxKind.InKeyword) return isBuiltIn(node.right);
    return /^(&&|\|\||[!=]==?)$/.test(node.operatorToken.getText()) && (isProbe(node.left) || isProbe(node.right));
  };
  return guardsOf(fn, step, loop).some(({ test }) => isProbe(test));
}
