// Code that gives an object a member whose name only the types can tell: computed keys, spreads and reflection.
import ts from "typescript";
import { isAssigned, nameOfAccess, nameOfConstant, nameOfKey } from "../syntax/access";
import { isAccess, isFunctionLiteral, isLogicalOperator, unwrap } from "../syntax/nodes";

export interface Patch {
  /** An override may replace a built-in's: it is a member of a subclass, or a function's own test for instances. */
  readonly gives: "value" | "accessor" | "override" | "mixin";
  /** Absent for a member of a class or a literal. */
  readonly receiver?: ts.Expression;
  readonly key?: ts.Expression;
  /** Objects that have the names as their properties. */
  readonly sources?: readonly ts.Expression[];
}

export function patchAt(node: ts.Node): Patch | undefined {
  if (ts.isCallExpression(node)) return reflectionIn(node);
  if (ts.isSpreadAssignment(node)) {
    const isMixed = node.parent.properties.length > 1 && !isAssigned(node.parent);
    return isMixed ? { gives: "mixin", receiver: node.parent, sources: [node.expression] } : undefined;
  }
  if (ts.isElementAccessExpression(node)) {
    const { expression: receiver, argumentExpression: key, parent } = node;
    const isComputedStore = isAssigned(node) && nameOfAccess(node) === undefined;
    const mayBeMethod = isComputedStore && ts.isBinaryExpression(parent) && mayBeFunction(parent.right);
    return mayBeMethod ? { gives: "value", receiver, key } : undefined;
  }
  if (ts.isPropertyAssignment(node) && nameOfKey(node.name) === "__proto__") return inheritanceFrom(node.initializer);
  const name = ts.isClassElement(node) || ts.isObjectLiteralElement(node) ? node.name : undefined;
  if (!name || !ts.isComputedPropertyName(name) || nameOfKey(name) !== undefined) return undefined;
  const mayOverride = ts.isClassLike(node.parent) && node.parent.heritageClauses !== undefined;
  return { gives: ts.isAccessor(node) ? "accessor" : mayOverride ? "override" : "value", key: name.expression };
}

function reflectionIn({ expression: callee, arguments: args }: ts.CallExpression): Patch | undefined {
  if (!ts.isPropertyAccessExpression(callee) || args.length === 0) return undefined;
  const [receiver, second, third] = args;
  const owner = ts.isIdentifier(callee.expression) ? callee.expression.text : "";
  if (!second) return owner === "Object" && callee.name.text === "create" ? inheritanceFrom(receiver) : undefined;
  switch (callee.name.text) {
    case "defineProperty":
      if (nameOfConstant(second) === "@hasInstance") return { gives: "override", receiver, key: second };
      return third && { gives: describesData(third) ? "value" : "accessor", receiver, key: second };
    case "defineProperties":
      return definitionsIn(second, receiver);
    case "create":
      return owner === "Object" && !isClone(receiver, second) ? definitionsIn(second, receiver) : undefined;
    case "setPrototypeOf":
      return inheritanceFrom(second);
    case "__defineGetter__":
    case "__defineSetter__":
      return { gives: "accessor", receiver: callee.expression, key: args[0] };
    case "set":
      return owner === "Reflect" ? { gives: "value", receiver, key: second } : undefined;
    case "assign":
      return { gives: "value", receiver, sources: args.slice(1).filter((source) => !spellsOutItsMembers(source)) };
    default:
      return undefined;
  }
}

function inheritanceFrom(prototype: ts.Expression): Patch | undefined {
  const isUsual = prototype.kind === ts.SyntaxKind.NullKeyword || isPrototype(prototype);
  return isUsual ? undefined : { gives: "mixin", sources: [prototype] };
}

function definitionsIn(descriptors: ts.Expression, receiver: ts.Expression): Patch {
  const isData = (member: ts.Node): boolean => ts.isPropertyAssignment(member) && describesData(member.initializer);
  const hasOnlyData = ts.isObjectLiteralExpression(descriptors) && descriptors.properties.every(isData);
  return { gives: hasOnlyData ? "value" : "accessor", receiver, sources: [descriptors] };
}

/** A descriptor with a `value` cannot have a getter or a setter. */
function describesData(descriptor: ts.Expression): boolean {
  const members = ts.isObjectLiteralExpression(descriptor) ? descriptor.properties : [];
  return members.some(({ name }) => name && nameOfKey(name) === "value");
}

/** `Object.create(Object.getPrototypeOf(a), descriptorsOfA)` has no accessor that `a` lacks. */
function isClone(prototype: ts.Expression, descriptors: ts.Expression): boolean {
  const callee = ts.isCallExpression(prototype) ? prototype.expression : undefined;
  const isShared = !!callee && ts.isPropertyAccessExpression(callee) && callee.name.text === "getPrototypeOf";
  return isShared && !ts.isObjectLiteralExpression(descriptors);
}

function spellsOutItsMembers(source: ts.Expression): boolean {
  return ts.isObjectLiteralExpression(source) && !source.properties.some(ts.isSpreadAssignment);
}

function mayBeFunction(value: ts.Expression): boolean {
  const node = unwrap(value);
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return isLogicalOperator(kind) || kind === ts.SyntaxKind.EqualsToken || kind === ts.SyntaxKind.CommaToken;
  }
  return isFunctionLiteral(node) || ts.isIdentifier(node) || isAccess(node) || PASS_ON_A_VALUE.has(node.kind);
}

const PASS_ON_A_VALUE = new Set([
  ts.SyntaxKind.CallExpression,
  ts.SyntaxKind.ConditionalExpression,
  ts.SyntaxKind.AwaitExpression,
  ts.SyntaxKind.YieldExpression,
]);

export function isPrototype(receiver: ts.Expression): boolean {
  const node = unwrap(receiver);
  return ts.isPropertyAccessExpression(node) && node.name.text === "prototype";
}

/** Such as `Box.prototype.size`. */
export function isPrototypeAccess(node: ts.Node): boolean {
  return isAccess(node) && isPrototype(node.expression);
}

/** A copy of an instance does not have it. */
export function isOnPrototype(member: ts.Node): boolean {
  return ts.isMethodDeclaration(member) && ts.isClassLike(member.parent);
}
