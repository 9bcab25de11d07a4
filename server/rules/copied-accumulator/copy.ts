// Reads `[...all, item]`, `all.concat(items)` and `{ ...all, [key]: value }` as a copy of a collection, with additions.
import ts from "typescript";
import { isMethodCall, type MethodCall, unwrap, withWrappers } from "../../syntax/nodes";

export type Copy = ts.ArrayLiteralExpression | ts.ObjectLiteralExpression | MethodCall;

/** Goes by syntax alone. */
export function mayBeCopy(node: ts.Node): node is Copy {
  if (ts.isArrayLiteralExpression(node)) return node.elements.length > 1 && node.elements.some(ts.isSpreadElement);
  if (!ts.isObjectLiteralExpression(node)) return isMethodCall(node, "concat") && node.arguments.length > 0;
  return node.properties.length > 1 && node.properties.some(ts.isSpreadAssignment);
}

/** The collections whose contents `copy` takes, in order. */
export function sourcesOf(copy: Copy): ts.Expression[] {
  if (ts.isCallExpression(copy)) return [copy.expression.expression, ...copy.arguments].map(unwrap);
  const parts: readonly ts.Node[] = ts.isArrayLiteralExpression(copy) ? copy.elements : copy.properties;
  return parts.flatMap((part) =>
    ts.isSpreadElement(part) || ts.isSpreadAssignment(part) ? unwrap(part.expression) : [],
  );
}

/** The collection that `copy` starts with, and only adds to the end of. */
export function baseOf(copy: Copy): ts.Expression | undefined {
  if (ts.isCallExpression(copy)) return ts.isOptionalChain(copy) ? undefined : unwrap(copy.expression.expression);
  const [first] = ts.isArrayLiteralExpression(copy) ? copy.elements : copy.properties;
  return ts.isSpreadElement(first) || ts.isSpreadAssignment(first) ? unwrap(first.expression) : undefined;
}

/** `list` in `list ?? []` or `list || {}`, and else `node` itself. */
export function withoutDefault(node: ts.Expression): ts.Expression {
  const isDefaulted = ts.isBinaryExpression(node) && /^(\?\?|\|\|)$/.test(node.operatorToken.getText());
  return isDefaulted && /^(\[\s*\]|\{\s*\})$/.test(unwrap(node.right).getText()) ? unwrap(node.left) : node;
}

/** The outermost expression that may give the value of `node`, through wrappers and the branches of `? :`. */
export function withChoices(node: ts.Expression): ts.Expression {
  const outer = withWrappers(node);
  const { parent } = outer;
  return ts.isConditionalExpression(parent) && parent.condition !== outer ? withChoices(parent) : outer;
}
