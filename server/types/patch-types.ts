// What the types tell of a patch.
import ts from "typescript";
import { ACCESSORS, isOtherIndex } from "../index/accessor-keys";
import { isOnPrototype, isPrototype, type Patch, patchAt } from "../index/patches";
import { nameOfProperty } from "../syntax/access";
import { unwrap } from "../syntax/nodes";
import { initialNamesOf, mayTypeNameIt, nameOfKeyType } from "./keys";

const OBJECTS = ts.TypeFlags.Object | ts.TypeFlags.Intersection;
const OPEN_TYPES = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive;

/** A patch that mixes in whole objects gives this too, since it may have members that no type names. */
const ANY_MEMBER = "@any member";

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

  const anyMember = key || gives === "accessor" ? [] : [ANY_MEMBER];
  if (!key && sources.length === 0) return anyMember;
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
  const names = new Set([...initial, ...typed, ...unnamed, ...anyMember]);
  if (gives === "accessor") {
    // Whether the receiver is a record is left to those who ask for any key, since its type may be costly.
    if (receiver || !isNamed) names.add(ACCESSORS.byAnyKey);
    const mayBeAnyIndex = !(key && isNamed) && (!receiver || isRecord(receiver, checker));
    if (mayBeAnyIndex || [...names].some(isOtherIndex)) names.add(ACCESSORS.byIndex);
  }
  return [...names];
}

/** Whether the type of one of the objects that it mixes leaves open which members that has. */
export function mixesBlindly({ receiver, sources }: Patch, checker: ts.TypeChecker): boolean {
  const isOpen = (type: ts.Type): boolean => {
    if (type.isUnionOrIntersection()) return type.types.some(isOpen);
    if (!(type.flags & ts.TypeFlags.Object)) return !!(type.flags & OPEN_TYPES) || isGeneric(type);
    const isLiteral = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.ObjectLiteral;
    return !!type.getStringIndexType() || (!isLiteral && type.getProperties().length === 0);
  };
  const target = receiver && !ts.isObjectLiteralExpression(receiver) ? [receiver] : [];
  return !!sources && [...sources, ...target].some((node) => isOpen(checker.getTypeAtLocation(unwrap(node))));
}

/** The type `this` does not count, since the subclasses that it stands for are known. */
export function isGeneric(type: ts.Type): boolean {
  return !!(type.flags & ts.TypeFlags.Instantiable) && !((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class);
}

/** An index signature of `any` does not count, since a class whose base is `any` has one too. */
export function isRecord(node: ts.Expression, checker: ts.TypeChecker): boolean {
  return typesOf(node, checker).some((type) =>
    checker.getIndexInfosOfType(type).some((index) => !(index.type.flags & ts.TypeFlags.Any)),
  );
}

export function typesOf(node: ts.Expression, checker: ts.TypeChecker): readonly ts.Type[] {
  return boundsOf(checker.getTypeAtLocation(unwrap(node)), checker);
}

function boundsOf(type: ts.Type, checker: ts.TypeChecker): readonly ts.Type[] {
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  return bound.isUnion() ? bound.types : [bound];
}
