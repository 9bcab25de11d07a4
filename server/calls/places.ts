// The vertices of the value-flow graph, and the edges that type annotations give.
import ts from "typescript";
import { nameOfKey } from "../syntax/access";
import type { Bindings } from "../types/bindings";

/** The part of a node's value that `keys` lead to. The node is an expression, a declaration or a type. */
export interface Place {
  readonly node: ts.Node;
  readonly keys: Keys;
}

/** Each is the name of a property, or one of the four below. */
export type Keys = readonly string[];

/** Any one property or element. */
export const ANY_KEY = "*";
/** The value itself, and all that it leads to. It is always the last key. */
export const ANY_DEPTH = "**";
/** What calling or constructing it gives. */
export const CALL = "()";
/** A value of the type that the declaration names. */
export const INSTANCE = ":";

/** Longer paths are merged, so that the search along a recursive structure ends. */
const MAX_KEYS = 6;

export function placesAt(nodes: readonly (ts.Node | undefined)[], keys: Keys): Place[] {
  const kept = keys.length > MAX_KEYS ? [...keys.slice(0, MAX_KEYS - 1), ANY_DEPTH] : keys;
  return nodes.flatMap((node) => (node ? { node, keys: kept } : []));
}

/** What is left of `keys` in the member `name`. Undefined if they do not lead there. */
export function afterKey(keys: Keys, name: string): Keys | undefined {
  const [first] = keys;
  if (first === ANY_DEPTH) return keys;
  const isCall = (key: string): boolean => key === CALL || key === INSTANCE;
  if (first === undefined || isCall(first) !== isCall(name)) return undefined;
  return first === name || first === ANY_KEY || name === ANY_KEY || isCall(name) ? keys.slice(1) : undefined;
}

/** The members that `keys` lead into. A spread or an index signature stands for those that it may have. */
export function throughMembers(members: readonly ts.Node[], keys: Keys): Place[] {
  return members.flatMap((member) => {
    if (ts.isSpreadAssignment(member) || ts.isJsxSpreadAttribute(member))
      return keys.length > 0 ? placesAt([member.expression], keys) : [];
    const { name } = member as ts.ClassElement;
    const rest = afterKey(keys, (name && nameOfKey(name)) ?? ANY_KEY);
    if (!rest || !(name || ts.isIndexSignatureDeclaration(member))) return [];
    // The methods of an object are no part of its data.
    if (rest[0] === ANY_DEPTH && (ts.isMethodDeclaration(member) || ts.isMethodSignature(member))) return [];
    return placesAt([member], ts.isGetAccessor(member) || !name ? [CALL, ...rest] : rest);
  });
}

const COLLECTION_TYPES = /^(Readonly)?(Array|Set|Map)$|^(Record|Iterable)$/;

export function throughAnnotation(type: ts.Node, keys: Keys, bindings: Bindings): Place[] {
  if (ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type)) return placesAt(type.types, keys);
  if (ts.isParenthesizedTypeNode(type) || ts.isTypeOperatorNode(type)) return placesAt([type.type], keys);
  if (ts.isTypeLiteralNode(type)) return throughMembers(type.members, keys);
  if (ts.isTypeQueryNode(type)) return named(type.exprName, keys, bindings);
  const element = afterKey(keys, ANY_KEY);
  if (ts.isArrayTypeNode(type)) return element ? placesAt([type.elementType], element) : [];
  if (ts.isTupleTypeNode(type)) return element ? placesAt(type.elements, element) : [];
  if (ts.isIndexedAccessTypeNode(type)) {
    const key =
      ts.isLiteralTypeNode(type.indexType) && ts.isStringLiteral(type.indexType.literal) && type.indexType.literal;
    return placesAt([type.objectType], [key ? key.text : ANY_KEY, ...keys]);
  }
  const name = ts.isTypeReferenceNode(type) ? type.typeName : ts.isExpressionWithTypeArguments(type) && type.expression;
  if (!name) return [];
  const { typeArguments = [] } = type as ts.NodeWithTypeArguments;
  const text = ts.isIdentifier(name) ? name.text : "";
  if (COLLECTION_TYPES.test(text)) return element ? placesAt(typeArguments, element) : [];
  if (/^(ReturnType|InstanceType)$/.test(text)) return placesAt(typeArguments, [CALL, ...keys]);
  // Most generic types, such as `Promise` and `Partial`, have the parts of their argument.
  return [...named(name, [INSTANCE, ...keys], bindings), ...placesAt(typeArguments, keys)];
}

function named(name: ts.Node, keys: Keys, bindings: Bindings): Place[] {
  if (ts.isQualifiedName(name)) return named(name.left, [name.right.text, ...keys], bindings);
  if (ts.isPropertyAccessExpression(name)) return named(name.expression, [name.name.text, ...keys], bindings);
  return placesAt(bindings.declarationsOf(name), keys);
}
