// Whether using a variable may throw: before its declaration has run, or where it does not exist.
import ts from "typescript";
import { isHostLibrary, isLibrary } from "../models/builtins/table";
import { withWrappers } from "../syntax/nodes";
import { routineAround } from "../syntax/routines";
import type { Variables } from "../types/variables";

export function mayBeUninitialised(variables: Variables, node: ts.Identifier): boolean {
  const { declaration, owner, name } = variables.of(node);
  if (!declaration) return name !== "undefined" && !ts.isTypeOfExpression(withWrappers(node).parent);
  if (!owner && mayBeMissing(declaration, node)) return !ts.isTypeOfExpression(withWrappers(node).parent);
  if (!owner || ts.isFunctionLike(declaration) || declaration.getSourceFile() !== node.getSourceFile()) return false;
  const root = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  // A `case` can be entered below a declaration.
  if (ts.isVariableDeclaration(root) && ts.isCaseOrDefaultClause(root.parent.parent.parent)) {
    if (node.pos >= root.parent.parent.parent.end) return true;
  }
  const isInOwnClass = ts.isClassLike(declaration) && ts.isFunctionLike(routineAround(node));
  return node.pos < (isInOwnClass ? declaration.pos : declaration.end);
}

export function isAssignable(variables: Variables, node: ts.Identifier): boolean {
  const { declaration } = variables.of(node);
  if (!declaration || declaration === node.parent) return !!declaration;
  return !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant) && !mayBeUninitialised(variables, node);
}

/** Code often runs where `document`, or a constant that a bundler defines, does not exist. */
function mayBeMissing(declaration: ts.Declaration, use: ts.Identifier): boolean {
  const module = ts.findAncestor(declaration, ts.isModuleDeclaration);
  if (module && ts.isStringLiteral(module.name)) return false;
  if (isLibrary(declaration))
    return isHostLibrary(declaration) && !/^(URL|URLSearchParams|TextEncoder|console)$/.test(use.text);
  const file = declaration.getSourceFile();
  const isInGlobalBlock = !!ts.findAncestor(declaration, ({ flags }) => !!(flags & ts.NodeFlags.GlobalAugmentation));
  return file === use.getSourceFile() || !ts.isExternalModule(file) || isInGlobalBlock;
}
