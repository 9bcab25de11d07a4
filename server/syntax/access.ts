// What the syntax says of a use of a variable or a property: its name, and whether it is written.
import ts from "typescript";
import { isAccess, isAssignmentOperator, isIncrement, unwrap, withWrappers } from "./nodes";

/** Well-known symbols go by names such as `@iterator`. */
export function nameOfKey(key: ts.PropertyName | ts.BindingName): string | undefined {
  if (ts.isComputedPropertyName(key)) return nameOfConstant(key.expression);
  return "text" in key ? key.text : undefined;
}

/** A member whose key is a symbol goes by the name of that, where the checker has `__@iterator@12`. */
export function nameOfProperty({ name }: ts.Symbol): string {
  return /^__(@.+)@\d+$/.exec(name)?.[1] ?? name;
}

export function nameOfAccess(node: ts.AccessExpression): string | undefined {
  return ts.isPropertyAccessExpression(node) ? node.name.text : nameOfConstant(node.argumentExpression);
}

export function nameOfConstant(expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return node.text;
  if (!isAccess(node)) return undefined;
  const name = nameOfAccess(node) ?? "";
  return WELL_KNOWN_SYMBOL.test(name) && /^(globalThis\.)?Symbol$/.test(node.expression.getText())
    ? `@${name}`
    : undefined;
}

const WELL_KNOWN_SYMBOL =
  /^(iterator|asyncIterator|toPrimitive|toStringTag|hasInstance|isConcatSpreadable|species|unscopables|match|matchAll|replace|search|split|dispose|asyncDispose)$/;

/** Whether `node` is the target of an assignment, an increment, a `delete` or a `for…of`, by itself or in a pattern. */
export function isAssigned(expression: ts.Expression): boolean {
  for (let node: ts.Node = withWrappers(expression); ;) {
    const { parent } = node;
    if (ts.isBinaryExpression(parent)) return parent.left === node && isAssignmentOperator(parent.operatorToken.kind);
    if (isIncrement(parent) || ts.isDeleteExpression(parent)) return true;
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
    const isPart =
      ts.isSpreadElement(parent) ||
      ts.isSpreadAssignment(parent) ||
      (ts.isShorthandPropertyAssignment(parent) && parent.name === node) ||
      (ts.isPropertyAssignment(parent) && parent.initializer === node);
    node = isPart ? parent.parent : parent;
    if (!ts.isArrayLiteralExpression(node) && !ts.isObjectLiteralExpression(node)) return false;
  }
}
