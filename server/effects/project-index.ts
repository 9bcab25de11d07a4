import ts from "typescript";
import {
  isAccess,
  isAssignmentOperator,
  isFunctionLiteral,
  isIncrement,
  isJavaScript,
  unwrap,
  walk,
  withWrappers,
} from "../flow/syntax";
import { aliasOf, mentionsInBaseOf, renamedBy } from "./class-names";
import { append, firstPassing, remember } from "../graph/collections";

/** What one file may do to code elsewhere, found by name and without types. */
export interface FileIndex {
  /** The identifiers that are assigned to, declarations aside. */
  readonly assignments: ReadonlyMap<string, readonly ts.Identifier[]>;
  /** The properties that are assigned to or deleted. */
  readonly stores: ReadonlyMap<string, readonly ts.AccessExpression[]>;
  /** The members of classes and object literals. */
  readonly members: ReadonlyMap<string, readonly Member[]>;
  /** The calls that give a property an accessor, as `Object.defineProperty` does. */
  readonly definitions: ReadonlyMap<string, readonly ts.CallExpression[]>;
  /** The classes that extend what goes by a name. */
  readonly subclasses: ReadonlyMap<string, readonly ts.ClassLikeDeclaration[]>;
  /** The declarations that give another name to what may be a class. */
  readonly aliases: ReadonlyMap<string, readonly ts.Node[]>;
  /** The variables whose properties are copied into other objects. */
  readonly copies: ReadonlyMap<string, readonly ts.Identifier[]>;
  /** The variables whose arrays may get other elements, by a store or by a method such as `push`. */
  readonly fills: ReadonlyMap<string, readonly ts.Identifier[]>;
  /** Direct `eval` calls and `with` statements, which can reach any variable in scope. */
  readonly dynamicScopes: readonly ts.Node[];
}

/** Besides their names, `members` lists the accessors that a use of any name may reach under these keys. */
export const ACCESSORS = { ofLiterals: "@accessors of literals", computed: "@computed accessors" } as const;

export type Member = ts.ClassElement | ts.ObjectLiteralElement | ts.ParameterDeclaration;

const indexes = new WeakMap<ts.SourceFile, { text: string; index: FileIndex }>();

export function indexOf(file: ts.SourceFile): FileIndex {
  let entry = indexes.get(file);
  if (entry?.text !== file.text) {
    indexes.set(file, (entry = { text: file.text, index: buildIndex(file, file.text.length > MAX_PIECE_LENGTH) }));
  }
  return entry.index;
}

/** Those of an index's `nodes`, which are in source order, that lie in `outer`. */
export function within<T extends ts.Node>(outer: ts.Node, nodes: readonly T[] = []): T[] {
  const firstFrom = (position: number): number => firstPassing(nodes, ({ pos }) => pos >= position);
  return nodes.slice(firstFrom(outer.pos), firstFrom(outer.end));
}

/** While this text stays the same, an edit in a function body matters only to those who use its summary or its type. */
export function outwardFactsOf(body: ts.ConciseBody, isLocal: (name: ts.Identifier) => boolean): string {
  const { assignments, stores, members, definitions, subclasses, aliases, copies, dynamicScopes } = buildIndex(
    body,
    false,
  );
  const textsOf = (nodes: ReadonlyMap<string, readonly ts.Node[]>, describe: (node: ts.Node) => string): string[] =>
    [...nodes].map(([name, named]) => `${name}:${named.map(describe).join()}`);
  return JSON.stringify([
    [...assignments.values()].flat().flatMap((name) => (isLocal(name) ? [] : `${name.text}:${depthInFunctions(name)}`)),
    textsOf(stores, describeStore),
    textsOf(members, (node) => `${node.kind}${hasCode(node) ? node.getText() : ""}`),
    textsOf(definitions, (node) => node.getText()),
    textsOf(subclasses, (node) => node.getText()),
    textsOf(aliases, aliasOf),
    [...copies.keys()],
    dynamicScopes.length,
  ]);
}

/** What is stored matters to others only if it may be a function that they can find. */
function describeStore(target: ts.Node): string {
  const value = ts.isBinaryExpression(target.parent) ? unwrap(target.parent.right) : undefined;
  const mayBeFunction = value && (isFunctionLiteral(value) || ts.isIdentifier(value) || isAccess(value));
  return (mayBeFunction ? target.parent : target).getText();
}

function depthInFunctions(node: ts.Node): string {
  let depth = 0;
  for (let outer = node.parent; outer; outer = outer.parent) if (ts.isFunctionLike(outer)) depth++;
  return String(depth);
}

function hasCode(member: ts.Node): boolean {
  return (
    ts.isFunctionLike(member) || (ts.isPropertyAssignment(member) && isFunctionLiteral(unwrap(member.initializer)))
  );
}

type Entry = readonly [list: keyof FileIndex, name: string, node: ts.Node];

/** An incremental parse keeps most statements, so after an edit only the one around it is walked again. */
const entriesByStatement = new WeakMap<ts.Node, readonly Entry[]>();
/** In characters. A longer statement, such as the function around a bundle, is remembered in pieces. */
const MAX_PIECE_LENGTH = 20_000;

function buildIndex(root: ts.Node, remembersPieces: boolean): FileIndex {
  const lists = new Map<keyof FileIndex, Map<string, ts.Node[]>>();
  for (const [list, name, node] of entriesIn(root, remembersPieces))
    append(
      remember(lists, list, () => new Map()),
      name,
      node,
    );
  const listOf = <T>(list: keyof FileIndex): Lists<T> => (lists.get(list) ?? NOTHING) as Lists<T>;
  return {
    assignments: listOf("assignments"),
    stores: listOf("stores"),
    members: listOf("members"),
    definitions: listOf("definitions"),
    subclasses: listOf("subclasses"),
    aliases: listOf("aliases"),
    copies: listOf("copies"),
    fills: listOf("fills"),
    dynamicScopes: listOf<ts.Node>("dynamicScopes").get("") ?? [],
  };
}

type Lists<T> = ReadonlyMap<string, readonly T[]>;
const NOTHING: Lists<never> = new Map();

function entriesIn(root: ts.Node, remembersPieces: boolean): Entry[] {
  const entries: Entry[] = [];
  const add = (list: keyof FileIndex, name: string | undefined, node: ts.Node): void => {
    if (name !== undefined) entries.push([list, name, node]);
  };
  walk(root, (node) => {
    if (remembersPieces && node.end - node.pos < MAX_PIECE_LENGTH && ts.isStatement(node)) {
      const piece = entriesByStatement.get(node) ?? entriesIn(node, false);
      entriesByStatement.set(node, piece);
      entries.push(...piece);
      return false;
    }
    if (ts.isIdentifier(node)) {
      if (isAssigned(node)) add("assignments", node.text, node);
      else if (isCopied(node)) add("copies", node.text, node);
      else if (isFilled(node)) add("fills", node.text, node);
    } else if (isAccess(node)) {
      if (isAssigned(node)) add("stores", nameOfAccess(node), node);
    } else if (isMember(node)) {
      const name = node.name && nameOfKey(node.name);
      add("members", name ?? (ts.isAccessor(node) ? ACCESSORS.computed : undefined), node);
      if (ts.isAccessor(node) && !ts.isClassLike(node.parent)) add("members", ACCESSORS.ofLiterals, node);
    } else if (ts.isClassLike(node)) {
      for (const { name } of mentionsInBaseOf(node)) add("subclasses", name, node);
    } else if (ts.isCallExpression(node)) {
      if (ts.isIdentifier(node.expression) && node.expression.text === "eval") add("dynamicScopes", "", node);
      for (const name of accessorsDefinedBy(node)) add("definitions", name, node);
    } else if (ts.isWithStatement(node)) {
      add("dynamicScopes", "", node);
    } else {
      for (const name of renamedBy(node)) add("aliases", name, node);
    }
    return !ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node);
  });
  return entries;
}

/** Whether a spread or `Object.assign` takes the properties of `node`. */
export function isCopied(node: ts.Expression): boolean {
  const outer = withWrappers(node);
  const { parent } = outer;
  if (!ts.isCallExpression(parent)) return ts.isSpreadAssignment(parent);
  const callee = parent.expression;
  return ts.isPropertyAccessExpression(callee) && callee.name.text === "assign" && parent.arguments.includes(outer);
}

function isFilled(name: ts.Identifier): boolean {
  const { parent } = name;
  if (!isAccess(parent) || parent.expression !== name || !isJavaScript(name)) return false;
  return ts.isElementAccessExpression(parent) ? isAssigned(parent) : FILLING_METHODS.has(parent.name.text);
}

export const FILLING_METHODS: ReadonlySet<string> = new Set(["push", "unshift", "splice", "fill"]);

function isMember(node: ts.Node): node is Member {
  if (ts.isParameter(node)) return ts.isParameterPropertyDeclaration(node, node.parent);
  const { parent } = node;
  if (parent && ts.isClassLike(parent)) return ts.isClassElement(node);
  return parent && ts.isObjectLiteralExpression(parent);
}

function accessorsDefinedBy({ expression: callee, arguments: [, key, descriptor] }: ts.CallExpression): string[] {
  if (!ts.isPropertyAccessExpression(callee) || !key) return [];
  if (callee.name.text === "defineProperties" && ts.isObjectLiteralExpression(key)) {
    return key.properties.flatMap(({ name }) => (name && nameOfKey(name)) ?? []);
  }
  return callee.name.text === "defineProperty" && descriptor && ts.isStringLiteralLike(key) ? [key.text] : [];
}

/** Well-known symbols go by names such as `@iterator`. */
export function nameOfKey(key: ts.PropertyName | ts.BindingName): string | undefined {
  if (ts.isComputedPropertyName(key)) return nameOfConstant(key.expression);
  return "text" in key ? key.text : undefined;
}

export function nameOfAccess(node: ts.AccessExpression): string | undefined {
  return ts.isPropertyAccessExpression(node) ? node.name.text : nameOfConstant(node.argumentExpression);
}

function nameOfConstant(expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return node.text;
  const isSymbol = ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression);
  return isSymbol && node.expression.getText() === "Symbol" ? `@${node.name.text}` : undefined;
}

/** Whether `node` is the target of an assignment, an increment, a `delete` or a `for…of`, by itself or in a pattern. */
export function isAssigned(expression: ts.Expression): boolean {
  for (let node: ts.Node = withWrappers(expression); ;) {
    const { parent } = node;
    if (ts.isBinaryExpression(parent)) return parent.left === node && isAssignmentOperator(parent.operatorToken.kind);
    if (isIncrement(parent) || ts.isDeleteExpression(parent)) return true;
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
    const isPart =
      ts.isSpreadElement(parent) ||
      ts.isSpreadAssignment(parent) ||
      (ts.isShorthandPropertyAssignment(parent) && parent.name === node) ||
      (ts.isPropertyAssignment(parent) && parent.initializer === node);
    node = isPart ? parent.parent : parent;
    if (!ts.isArrayLiteralExpression(node) && !ts.isObjectLiteralExpression(node)) return false;
  }
}
