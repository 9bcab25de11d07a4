import ts from "typescript";
import { isAccess, unwrap } from "../syntax/nodes";
import { buildExpression, buildOperandsOfAccess, optionally } from "./build-expressions";
import type { Draft } from "./draft";
import type { Pattern, Source } from "./flow-graph";

/** Gives the value of `source`, or of `fallback` when that is undefined, to a name, a property or a pattern. */
export function bind(
  draft: Draft,
  target: ts.BindingName | ts.Expression,
  source: Source,
  fallback?: ts.Expression,
): void {
  const node = isBindingPattern(target) ? target : unwrap(target);
  if (isAccess(node)) buildOperandsOfAccess(draft, node);
  if (fallback) {
    optionally(draft, () => buildExpression(draft, fallback));
    source = { kind: "default", node: fallback, from: source };
  }
  assign(draft, node, source);
}

/** Like `bind`, for a target whose object and key are evaluated already. */
export function assign(draft: Draft, node: ts.Node, source: Source): void {
  if (ts.isIdentifier(node)) draft.emit({ kind: "write", node, source });
  else if (isAccess(node)) draft.emit({ kind: "store", node, source });
  else if (isPattern(node)) destructure(draft, node, source);
}

function destructure(draft: Draft, node: Pattern, source: Source): void {
  draft.emit({ kind: "destructure", node, source });
  for (const part of partsOf(node)) {
    const key = keyOfPart(part);
    if (key && ts.isComputedPropertyName(key)) buildExpression(draft, key.expression);
    const [target, fallback] = targetOfPart(part);
    if (target) bind(draft, target, { kind: "part", node: part }, fallback);
  }
}

export function partsOf(pattern: Pattern): readonly ts.Node[] {
  return ts.isObjectLiteralExpression(pattern) ? pattern.properties : pattern.elements;
}

/** The property that a part of an object pattern takes. */
export function keyOfPart(part: ts.Node): ts.PropertyName | undefined {
  if (ts.isPropertyAssignment(part) || ts.isShorthandPropertyAssignment(part)) return part.name;
  if (!ts.isBindingElement(part) || !ts.isObjectBindingPattern(part.parent) || part.dotDotDotToken) return undefined;
  return part.propertyName ?? (ts.isIdentifier(part.name) ? part.name : undefined);
}

export function isRestPart(part: ts.Node): boolean {
  return ts.isBindingElement(part) ? !!part.dotDotDotToken : ts.isSpreadElement(part) || ts.isSpreadAssignment(part);
}

function targetOfPart(part: ts.Node): [target?: ts.BindingName | ts.Expression, fallback?: ts.Expression] {
  if (ts.isBindingElement(part)) return [part.name, part.initializer];
  if (ts.isShorthandPropertyAssignment(part)) return [part.name, part.objectAssignmentInitializer];
  if (ts.isSpreadElement(part) || ts.isSpreadAssignment(part)) return [part.expression];
  if (ts.isPropertyAssignment(part)) return targetOfPart(part.initializer);
  if (ts.isBinaryExpression(part)) return [part.left, part.right];
  return ts.isExpression(part) ? [part] : [];
}

function isBindingPattern(node: ts.Node): node is ts.BindingPattern {
  return ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
}

function isPattern(node: ts.Node): node is Pattern {
  return isBindingPattern(node) || ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);
}
