// Follows a value backwards through the project, to the places that it may come from. It goes by names and
// annotations, and needs few inferred types. It is context-insensitive: a parameter gets the arguments of all calls.
import ts from "typescript";
import { remember } from "../graph/collections";
import type { Directory } from "../index/directory";
import { type Builtin, builtinGuessedFor, BUILTINS } from "../models/builtins/table";
import { IDENTITIES, MEMOS } from "../models/carriers";
import { nameOfAccess } from "../syntax/access";
import { loadsModule, moduleNamedBy } from "../syntax/modules";
import { isAccess, isLogicalAssignmentOperator, isLogicalOperator, isWrapper, unwrap } from "../syntax/nodes";
import { thisOwnerOf } from "../syntax/routines";
import type { Bindings } from "../types/bindings";
import type { Types } from "../types/types";
import type { Holders } from "./holders";
import { afterKey, ANY_DEPTH, ANY_KEY, CALL, type Keys, type Place, placesAt, throughAnnotation } from "./places";

export class ValueFlow {
  constructor(
    private readonly directory: Directory,
    private readonly types: Types,
    private readonly bindings: Bindings,
    private readonly holders: Holders,
  ) {}

  /**
   * `start` and the places that `next` leads to, nearest first. A search mostly ends early, so a place is expanded only
   * when those before its sources have been seen.
   */
  *search(start: Place, next: (place: Place) => readonly Place[]): Iterable<Place> {
    const seen = new Map<ts.Node, Set<string>>();
    const visited: Place[] = [];
    for (let expanded = -1; expanded < visited.length; expanded++) {
      for (const place of expanded < 0 ? [start] : next(visited[expanded])) {
        const paths = remember(seen, place.node, () => new Set());
        if (paths.size === paths.add(place.keys.join()).size) continue;
        this.directory.dependencies.add(ts.isSourceFile(place.node) ? undefined : place.node);
        visited.push(place);
        yield place;
      }
    }
  }

  /** The places that the value at `place` comes from, one step back. */
  sourcesOf(place: Place): readonly Place[] {
    const find = (): Place[] => this.findSources(place);
    return this.directory.lasting(place.node, `sources ${place.keys}`, find, (places) =>
      places.map(({ node }) => node),
    );
  }

  private findSources(place: Place): Place[] {
    const { node, keys } = place;
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) return this.holders.sourcesOf(place);
    if (ts.isExpression(node) && !ts.isJsxAttributes(node) && !ts.isHeritageClause(node.parent))
      return this.ofExpression(node, keys);
    return ts.isTypeNode(node) ? throughAnnotation(node, keys, this.bindings) : this.holders.sourcesOf(place);
  }

  private ofExpression(node: ts.Expression, keys: Keys): Place[] {
    if (isWrapper(node)) return placesAt([node.expression, "type" in node ? node.type : undefined], keys);
    if (ts.isAwaitExpression(node)) return placesAt([node.expression], keys);
    if (ts.isSpreadElement(node)) return placesAt([node.expression], [ANY_KEY, ...keys]);
    if (ts.isIdentifier(node)) return placesAt(this.bindings.declarationsOf(node), keys);
    if (ts.isConditionalExpression(node)) return placesAt([node.whenTrue, node.whenFalse], keys);
    if (ts.isBinaryExpression(node)) return placesAt(operandsGivenBy(node), keys);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.ofCall(node, keys);
    if (ts.isObjectLiteralExpression(node)) return this.holders.sourcesOf({ node, keys });
    if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword)
      return this.holders.ofThis(thisOwnerOf(node), keys);
    if (ts.isArrayLiteralExpression(node)) {
      const rest = afterKey(keys, ANY_KEY);
      return rest ? placesAt(node.elements, rest) : [];
    }
    if (!isAccess(node)) return [];
    // Any part of a larger value may be asked for, and most parts are primitives.
    if (keys[0] === ANY_DEPTH && this.types.isPrimitive(this.types.of(node))) return [];
    return this.holders.ofProperty(node.expression, nameOfAccess(node) ?? ANY_KEY, keys);
  }

  private ofCall(call: ts.CallExpression | ts.NewExpression, keys: Keys): Place[] {
    const specifier = moduleNamedBy(call);
    if (loadsModule(call)) return placesAt(specifier ? this.bindings.declarationsOf(specifier) : [], keys);
    const callee = unwrap(call.expression);
    const args = call.arguments ?? [];
    const receiver = isAccess(callee) ? callee.expression : undefined;
    const name = isAccess(callee) ? nameOfAccess(callee) : undefined;
    const results = placesAt([callee], [CALL, ...keys]);

    if (name === "then" || name === "catch" || name === "finally")
      return [...placesAt(args, [CALL, ...keys]), ...placesAt([receiver], keys)];
    const spelling = ts.isIdentifier(callee) ? callee.text : (name ?? "");
    if (IDENTITIES.test(spelling)) return [...results, ...placesAt([args.at(0), call.typeArguments?.at(0)], keys)];
    if (MEMOS.test(spelling)) return placesAt(args.slice(0, 1), [CALL, ...keys]);
    const builtin = builtinCalledBy(call, callee);
    if (builtin) return [...results, ...inputsOf(builtin, receiver, args, keys)];
    // A library may hand back what it was given, any part of that, or what a callback returns.
    const inputs = this.bindings.isExternal(rootOf(callee)) ? placesAt(args, [ANY_DEPTH]) : [];
    return [...results, ...inputs, ...placesAt(call.typeArguments ?? [], keys)];
  }
}

function operandsGivenBy({ left, right, operatorToken: { kind } }: ts.BinaryExpression): ts.Expression[] {
  if (kind === ts.SyntaxKind.CommaToken || kind === ts.SyntaxKind.EqualsToken) return [right];
  if (kind === ts.SyntaxKind.AmpersandAmpersandToken) return [right];
  return isLogicalOperator(kind) || isLogicalAssignmentOperator(kind) ? [left, right] : [];
}

/** By its spelling. */
function builtinCalledBy(call: ts.Node, callee: ts.Expression): Builtin | undefined {
  if (ts.isIdentifier(callee))
    return BUILTINS.get(`${callee.text}.${ts.isNewExpression(call) ? "new" : "call"}`) ?? BUILTINS.get(callee.text);
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const owner = ts.isIdentifier(callee.expression) ? callee.expression.text : "";
  const name = callee.name.text;
  return BUILTINS.get(`${owner}.${name}`) ?? BUILTINS.get(`${owner}#${name}`) ?? collectionMethodNamed(name);
}

/** A query's `exec` is no regular expression's. */
export function collectionMethodNamed(name: string): Builtin | undefined {
  const builtin = BUILTINS.get(`Array#${name}`) ?? builtinGuessedFor(name);
  return builtin?.owner === "RegExp" ? undefined : builtin;
}

/** Where a built-in takes the part `keys` of its result from. */
function inputsOf(
  { row, name }: Builtin,
  receiver: ts.Expression | undefined,
  args: readonly ts.Expression[],
  keys: Keys,
): Place[] {
  const { gives, of } = row;
  if (row.args?.[0] === "changed")
    return [...placesAt(args.slice(0, 1), keys), ...placesAt(keys.length > 0 ? args : [], keys)];
  if (!gives || of === "primitives" || of === "copies") return [];
  if (gives === "this" || gives === "view") return placesAt([receiver], keys);
  const item = gives === "item" ? keys : afterKey(keys, ANY_KEY);
  if (!item) return [];
  const inputs = name.includes("#") ? [receiver, ...(row.args?.includes("flattened") ? args : [])] : args.slice(0, 1);
  if (of === "results") {
    const isMapped = args.length > (name.includes("#") ? 0 : 1);
    const returned = placesAt(args, [CALL, ...item]);
    if (row.each === "total and item") return [...returned, ...placesAt(args.slice(1), item)];
    return isMapped ? returned : placesAt(inputs, [ANY_KEY, ...item]);
  }
  const isRearranged = of !== undefined || gives === "Map" || gives === "record" || row.args?.includes("added");
  return isRearranged ? placesAt([...inputs, ...args], [ANY_DEPTH]) : placesAt(inputs, [ANY_KEY, ...item]);
}

function rootOf(expression: ts.Expression): ts.Expression {
  let node = expression;
  while (isAccess(node) || ts.isCallExpression(node)) node = unwrap(node.expression);
  return node;
}
