// The names by which a class can travel from its declaration to an `extends` clause. Nothing here needs types.
import ts from "typescript";
import { isBindingName } from "../syntax/names";
import { findAll, unwrap } from "../syntax/nodes";
import { baseOf } from "../syntax/operands";

export const DEFAULT_EXPORT = "default";

/** The names that its declaration gives it. */
export function namesOfClass(node: ts.ClassLikeDeclaration): string[] {
  const isDefault = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Default || ts.isExportAssignment(node.parent);
  return [ts.getNameOfDeclaration(node), node.name]
    .flatMap((name) => (name && ts.isIdentifier(name) ? name.text : []))
    .concat(isDefault ? DEFAULT_EXPORT : [], ts.isVariableDeclaration(node.parent) ? aliasOf(node.parent) : []);
}

export interface Mention {
  readonly name: string;
  readonly node: ts.Expression;
}

/** All that may be a class in its `extends` clause. */
export function mentionsInBaseOf(node: ts.ClassLikeDeclaration): Mention[] {
  const base = baseOf(node);
  const names = base
    ? findAll(base, (it): it is ts.Expression => isBindingName(it) || ts.isPropertyAccessExpression(it))
    : [];
  return names.flatMap(mentionsIn);
}

/** What `expression` may give or build on: itself, or an argument, as in `withLogging(shapes.Circle)`. */
export function mentionsIn(expression: ts.Expression | undefined): Mention[] {
  const mentions: Mention[] = [];
  const pending = expression ? [expression] : [];
  for (let next; (next = pending.pop());) {
    const node = unwrap(next);
    if (ts.isIdentifier(node)) mentions.push({ name: node.text, node });
    else if (ts.isPropertyAccessExpression(node)) mentions.push({ name: node.name.text, node });
    else if (ts.isConditionalExpression(node)) pending.push(node.whenTrue, node.whenFalse);
    else if (ts.isBinaryExpression(node)) pending.push(node.left, node.right);
    else if (ts.isCallExpression(node)) pending.push(...node.arguments);
  }
  return mentions;
}

/** The names to which `node` gives another. A local variable is taken for a class only if it is capitalised. */
export function renamedBy(node: ts.Node): string[] {
  if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node))
    return node.propertyName ? [node.propertyName.text] : [];
  if (ts.isImportClause(node)) return node.name ? [DEFAULT_EXPORT] : [];
  if (ts.isExportAssignment(node)) return mentionsIn(node.expression).map(({ name }) => name);
  if (!ts.isVariableDeclaration(node)) return [];
  const mayBeClass = ts.isSourceFile(node.parent.parent.parent) || /^\p{Lu}/u.test(aliasOf(node));
  return mayBeClass ? mentionsIn(node.initializer).map(({ name }) => name) : [];
}

/** The new name that a node of `renamedBy` gives. */
export function aliasOf(node: ts.Node): string {
  if (ts.isExportAssignment(node)) return DEFAULT_EXPORT;
  const { name } = node as ts.NamedDeclaration;
  return name && "text" in name ? name.text : "";
}
