// Where the text shows that a Set would not pay. docs/correctness.md has the measurements.
import ts from "typescript";
import type { Project } from "../effects/project";
import { conditionOf } from "../flow/loops";
import type { AnalyzedFunction, Loop } from "../invariants/analyzed-function";

/** Searching this many elements is about as quick as a lookup. */
const MAX_SHORT_LIST = 16;
/** Building a Set costs as much as 12 to 35 searches. */
const MAX_FEW_PASSES = 32;

export function isShortList(project: Project, list: ts.Expression, limit = MAX_SHORT_LIST): boolean {
  const node = project.variables.trace(list);
  if (!ts.isArrayLiteralExpression(node)) return project.types.hasFixedSize(list);
  return node.elements.length > 0 && node.elements.length <= limit && !node.elements.some(ts.isSpreadElement);
}

export function isShortLoop({ project }: AnalyzedFunction, { node }: Loop): boolean {
  const isShort = (list: ts.Expression): boolean => isShortList(project, list, MAX_FEW_PASSES);
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return isShort(node.expression);
  if (ts.isCallExpression(node)) {
    const list = project.callees.scannedBy(node);
    return !!list && isShort(list);
  }
  const condition = conditionOf(node);
  const isUpTo = condition && ts.isBinaryExpression(condition) && /^<=?$/.test(condition.operatorToken.getText());
  const bound = isUpTo ? project.variables.trace(condition.right) : undefined;
  if (bound && ts.isPropertyAccessExpression(bound)) return bound.name.text === "length" && isShort(bound.expression);
  return !!bound && ts.isNumericLiteral(bound) && Number(bound.text) <= MAX_FEW_PASSES;
}

export function mayStopEarly({ callback, natural }: Loop): boolean {
  return callback ? /^(some|every|find)/.test(callback.method.text) : natural.exits.length > 1;
}
