// The checker narrows types along the flow of control, so moving an expression can cost it, or others, their types.
import ts from "typescript";
import { isAssigned, nameOfAccess } from "../syntax/access";
import { isBindingName, namesIn } from "../syntax/names";
import {
  encloses,
  findAll,
  isAccess,
  isCallee,
  isLogicalOperator,
  isWrapper,
  unwrap,
  walk,
  withWrappers,
} from "../syntax/nodes";
import { isRoutine, routineAround } from "../syntax/routines";
import type { Reference } from "../types/type-text";
import type { AnalyzedFunction } from "./analyzed-function";
import type { Anchor } from "./anchor";

/** Whether a type in `node` may hold only where it stands. What is known of a constant before the anchor stays known. */
export function reliesOnNarrowing(fn: AnalyzedFunction, node: ts.Expression, anchor: Anchor): boolean {
  const { typeText, variables } = fn.project;
  return referencesIn(node).some((reference) => {
    const variable = ts.isIdentifier(reference) ? variables.of(reference) : undefined;
    const root = rootOf(reference);
    const declaration = ts.isIdentifier(root) ? variables.of(root).declaration : undefined;
    if ((declaration && encloses(node, declaration)) || !typeText.isNarrowed(reference)) return false;
    if (!variable || !variables.isConstant(variable)) return true;
    const mayNarrow = (name: ts.Identifier): boolean => {
      const other = variables.of(name);
      const isSibling =
        !!variable.declaration &&
        ts.isBindingElement(variable.declaration) &&
        other.declaration?.parent === variable.declaration.parent;
      return other === variable || isSibling || variables.isMadeFrom(other, variable);
    };
    return findAll(anchor.node, isBindingName).some(
      (name) => name.end <= node.pos && isTested(name) && mayNarrow(name),
    );
  });
}

/**
 * Whether a type in `node` may be narrower at the anchor, where `mode === "b"` could then be an error. A callback knows
 * nothing of the tests and stores before it, but for those of constants.
 */
export function gainsNarrowing({ project }: AnalyzedFunction, node: ts.Expression, anchor: Anchor): boolean {
  const { types, variables } = project;
  const outer = routineAround(anchor.node);
  if (routineAround(node) === outer || !types.isCompiled(node.getSourceFile())) return false;
  const staysNarrowed = (reference: Reference): boolean => {
    const variable = ts.isIdentifier(reference) ? variables.of(reference) : undefined;
    if (!variable?.declaration || !variables.isConstant(variable)) return false;
    return variables.isBlockScoped(variable) || !ts.isVariableDeclaration(variable.declaration);
  };
  const forgotten = referencesIn(node).filter((reference) => !staysNarrowed(reference) && !isCallee(reference));
  const read = new Map(forgotten.map((reference) => [endsOf(reference), reference]));
  const narrows = (other: Reference): boolean => {
    const same = read.get(endsOf(other));
    if (!same) return false;
    return types.hasAlternatives(same) ? isTested(other) || isAssigned(other) : isCompared(other);
  };

  let found = false;
  walk(outer, (other) => {
    if (found || read.size === 0 || other.pos >= anchor.node.pos || (other !== outer && isRoutine(other))) return false;
    found = isReference(other) && narrows(other);
    return true;
  });
  return found;
}

/** The same for all spellings of a reference. */
function endsOf(reference: Reference): string {
  return `${rootOf(reference).getText()} ${isAccess(reference) ? nameOfAccess(reference) : ""}`;
}

/** That narrows even a `string`, to a literal. */
function isCompared(node: ts.Expression): boolean {
  const { parent } = withWrappers(node);
  return ts.isSwitchStatement(parent) || (ts.isBinaryExpression(parent) && NARROWING.has(parent.operatorToken.kind));
}

/** Whether code around or after `node` may have a narrowed type thanks to it, which a variable in its place would not give. */
export function narrowsLaterCode(fn: AnalyzedFunction, node: ts.Expression): boolean {
  const { typeText, types } = fn.project;
  if (!types.isCompiled(node.getSourceFile())) return false;
  if (headsNarrowedReference(fn, node)) return true;
  if (!isTested(node)) return false;
  const roots = new Set(testedReferencesOf(fn, node).map((reference) => rootOf(reference).getText()));
  if (roots.size === 0) return false;
  let found = false;
  walk(fn.routine, (other) => {
    if (found || other.end <= node.end) return false;
    if (!isReference(other) || other.pos < node.end) return true;
    const root = rootOf(other);
    // Testing one part of a destructured union narrows the others.
    const declaration = ts.isIdentifier(root) ? fn.project.variables.of(root).declaration : undefined;
    const isRelated =
      roots.has(root.getText()) ||
      (!!declaration &&
        ts.isBindingElement(declaration) &&
        [...roots].some((name) => namesIn(declaration.parent).has(name)));
    found = (isRelated || isAliased(fn, node)) && typeText.isNarrowed(other);
    return true;
  });
  return found;
}

/** What is known of `a.b.c` is not known of `t.c`. */
function headsNarrowedReference({ project }: AnalyzedFunction, node: ts.Expression): boolean {
  for (let outer = withWrappers(node); isAccess(outer.parent); outer = withWrappers(outer.parent)) {
    if (isReference(node) && isReference(outer.parent) && project.typeText.isNarrowed(outer.parent)) return true;
  }
  return false;
}

/** Whether `node` tests a constant that stands for another test, as `isText` does after `const isText = typeof x === "string"`. */
function isAliased({ project: { variables } }: AnalyzedFunction, node: ts.Expression): boolean {
  return findAll(node, isBindingName).some((name) => {
    const initializer = variables.initializerOf(variables.of(name));
    return (
      !!initializer &&
      (ts.isBinaryExpression(initializer) || ts.isPrefixUnaryExpression(initializer) || isAccess(initializer))
    );
  });
}

function testedReferencesOf(fn: AnalyzedFunction, root: ts.Expression): ts.Expression[] {
  const found: ts.Expression[] = [];
  const pending = [root];
  for (const expression of pending) {
    const node = unwrap(expression);
    if (ts.isPrefixUnaryExpression(node)) pending.push(node.operand);
    else if (ts.isTypeOfExpression(node)) pending.push(node.expression);
    else if (ts.isBinaryExpression(node))
      pending.push(
        ...(NARROWING.has(node.operatorToken.kind) || isLogicalOperator(node.operatorToken.kind)
          ? [node.left, node.right]
          : []),
      );
    else if (!ts.isCallExpression(node))
      found.push(...(ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword || isAccess(node) ? [node] : []));
    else if (ts.isOptionalChain(node) || fn.project.typeText.isGuard(node))
      pending.push(node.expression, ...node.arguments);
  }
  return found.filter((reference) => !ts.isCallExpression(rootOf(reference)) && !ts.isNewExpression(rootOf(reference)));
}

const NARROWING = new Set([
  ts.SyntaxKind.EqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsToken,
  ts.SyntaxKind.EqualsEqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsEqualsToken,
  ts.SyntaxKind.InKeyword,
  ts.SyntaxKind.InstanceOfKeyword,
]);

/** Whether `start` is part of a condition, an assertion or a constant that may later serve as a condition. */
function isTested(start: ts.Expression): boolean {
  for (let node: ts.Node = start; ; node = node.parent) {
    const { parent } = node;
    if (ts.isConditionalExpression(parent)) return parent.condition === node;
    if (ts.isBinaryExpression(parent) && isLogicalOperator(parent.operatorToken.kind) && parent.left === node)
      return true;
    if ("questionDotToken" in parent && parent.questionDotToken) return true;
    // A store narrows what it stores into.
    if (isAccess(parent) && isAssigned(parent)) return true;
    if (ts.isStatement(parent)) return !ts.isReturnStatement(parent) && !ts.isForOfStatement(parent);
    if (ts.isCaseClause(parent) || ts.isVariableDeclaration(parent)) return true;
    const isPassedUp = ts.isBinaryExpression(parent)
      ? NARROWING.has(parent.operatorToken.kind) || isLogicalOperator(parent.operatorToken.kind)
      : isWrapper(parent) ||
        isAccess(parent) ||
        ts.isCallExpression(parent) ||
        ts.isPrefixUnaryExpression(parent) ||
        ts.isTypeOfExpression(parent);
    if (!isPassedUp) return false;
  }
}

function referencesIn(root: ts.Node): Reference[] {
  return findAll(root, isReference);
}

function isReference(node: ts.Node): node is Reference {
  if (node.kind === ts.SyntaxKind.ThisKeyword) return true;
  if (!isAccess(node)) return isBindingName(node) && !ts.isTypeNode(node.parent);
  const root = rootOf(node);
  return ts.isIdentifier(root) || root.kind === ts.SyntaxKind.ThisKeyword;
}

function rootOf(reference: ts.Expression): ts.Expression {
  let node = unwrap(reference);
  while (isAccess(node) || (ts.isCallExpression(node) && ts.isOptionalChain(node))) node = unwrap(node.expression);
  return node;
}
