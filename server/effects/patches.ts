// Code that gives an object a member whose name only the types can tell: computed keys, spreads and reflection.
import ts from "typescript";
import { isAssigned, nameOfAccess, nameOfConstant, nameOfKey, nameOfProperty } from "../flow/access";
import { isAccess, isFunctionLiteral, isLogicalOperator, unwrap } from "../flow/syntax";
import { ACCESSORS, initialNamesOf, isOtherIndex, mayTypeNameIt, nameOfKeyType } from "./keys";

export interface Patch {
  /** An override may replace a built-in's: it is a member of a subclass, or a function's own test for instances. */
  readonly gives: "value" | "accessor" | "override" | "copy";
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
    return isMixed ? { gives: "copy", receiver: node.parent, sources: [node.expression] } : undefined;
  }
  if (ts.isElementAccessExpression(node)) {
    const { expression: receiver, argumentExpression: key, parent } = node;
    const isComputedStore = isAssigned(node) && nameOfAccess(node) === undefined;
    const mayBeMethod = isComputedStore && ts.isBinaryExpression(parent) && mayBeFunction(parent.right);
    return mayBeMethod ? { gives: "value", receiver, key } : undefined;
  }
  const name = ts.isClassElement(node) || ts.isObjectLiteralElement(node) ? node.name : undefined;
  if (!name || !ts.isComputedPropertyName(name) || nameOfKey(name) !== undefined) return undefined;
  const mayOverride = ts.isClassLike(node.parent) && node.parent.heritageClauses !== undefined;
  return { gives: ts.isAccessor(node) ? "accessor" : mayOverride ? "override" : "value", key: name.expression };
}

function reflectionIn({ expression: callee, arguments: args }: ts.CallExpression): Patch | undefined {
  if (!ts.isPropertyAccessExpression(callee) || args.length < 2) return undefined;
  const [receiver, second, third] = args;
  const owner = ts.isIdentifier(callee.expression) ? callee.expression.text : "";
  switch (callee.name.text) {
    case "defineProperty":
      if (nameOfConstant(second) === "@hasInstance") return { gives: "override", receiver, key: second };
      return third && { gives: describesData(third) ? "value" : "accessor", receiver, key: second };
    case "defineProperties":
      return definitionsIn(second, receiver);
    case "create":
      return owner === "Object" && !isClone(receiver, second) ? definitionsIn(second, receiver) : undefined;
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

const OBJECTS = ts.TypeFlags.Object | ts.TypeFlags.Intersection;

/**
 * The members that it may give, those with primitive values aside. If the types name none, that is all of a prototype's
 * members, and none of another object's.
 */
export function namesGivenBy(patch: ts.Node, checker: ts.TypeChecker): string[] {
  const { gives, receiver, key, sources = [] } = patchAt(patch) ?? {};
  const membersOf = (node: ts.Expression): ts.Symbol[] =>
    typesOf(node, checker).flatMap((type) => (type.flags & OBJECTS ? type.getProperties() : []));
  const isCopiedObject = (member: ts.Symbol): boolean =>
    !member.declarations?.some(isOnPrototype) &&
    boundsOf(checker.getTypeOfSymbol(member), checker).some(({ flags }) => flags & OBJECTS);

  if (!key && sources.length === 0) return [];
  const initial = key ? initialNamesOf(key, checker) : [];
  const keys = key && mayTypeNameIt(unwrap(key), checker) ? typesOf(key, checker) : [];
  const typed = [
    ...keys.flatMap(nameOfKeyType),
    ...sources.flatMap(membersOf).filter(isCopiedObject).map(nameOfProperty),
  ];
  const isNamed =
    (typed.length > 0 && keys.every((type) => nameOfKeyType(type).length > 0)) ||
    initial.some((name) => name.startsWith("@"));
  const unnamed = !isNamed && receiver && isPrototype(receiver) ? membersOf(receiver).map(nameOfProperty) : [];
  const names = new Set([...initial, ...typed, ...unnamed]);
  if (gives === "accessor") {
    // Whether the receiver is a record is left to those who ask for any key, since its type may be costly.
    if (receiver || !isNamed) names.add(ACCESSORS.byAnyKey);
    const mayBeAnyIndex = !(key && isNamed) && (!receiver || isRecord(receiver, checker));
    if (mayBeAnyIndex || [...names].some(isOtherIndex)) names.add(ACCESSORS.byIndex);
  }
  return [...names];
}

/** An index signature of `any` does not count, since a class whose base is `any` has one too. */
export function isRecord(node: ts.Expression, checker: ts.TypeChecker): boolean {
  return typesOf(node, checker).some((type) =>
    checker.getIndexInfosOfType(type).some((index) => !(index.type.flags & ts.TypeFlags.Any)),
  );
}

export function isPrototype(receiver: ts.Expression): boolean {
  const node = unwrap(receiver);
  return ts.isPropertyAccessExpression(node) && node.name.text === "prototype";
}

/** A copy of an instance does not have it. */
export function isOnPrototype(member: ts.Node): boolean {
  return ts.isMethodDeclaration(member) && ts.isClassLike(member.parent);
}

export function typesOf(node: ts.Expression, checker: ts.TypeChecker): readonly ts.Type[] {
  return boundsOf(checker.getTypeAtLocation(unwrap(node)), checker);
}

function boundsOf(type: ts.Type, checker: ts.TypeChecker): readonly ts.Type[] {
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  return bound.isUnion() ? bound.types : [bound];
}
