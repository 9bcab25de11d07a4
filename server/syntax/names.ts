import ts from "typescript";
import { nodeCache } from "./node-cache";
import { walk } from "./nodes";

/** Whether `node` declares or uses a binding, as opposed to naming a property, an attribute or a label. */
export function isBindingName(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (ts.isBindingElement(parent) || ts.isImportSpecifier(parent)) return parent.propertyName !== node;
  if (ts.isLabeledStatement(parent) || ts.isBreakOrContinueStatement(parent)) return false;
  const hasKey =
    ts.isPropertyAccessExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent) ||
    ts.isJsxAttribute(parent) ||
    ts.isMetaProperty(parent);
  return !hasKey || parent.name !== node;
}

const names = nodeCache<ReadonlySet<string>>();

/** The spelling of every binding that is declared or used in `root`. */
export function namesIn(root: ts.Node): ReadonlySet<string> {
  let found = names.get(root);
  if (!found) {
    const collected = new Set<string>();
    walk(root, (node) => void (isBindingName(node) && collected.add(node.text)));
    names.set(root, (found = collected));
  }
  return found;
}

/** Whether it is a function expression whose body uses the function's own name. */
export function namesItself(code: ts.Node): boolean {
  return ts.isFunctionExpression(code) && !!code.name && namesIn(code.body).has(code.name.text);
}
