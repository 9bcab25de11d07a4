import ts from "typescript";
import { isAccess, isFunctionLiteral, isJavaScript, unwrap, withWrappers } from "../flow/syntax";
import { isAssigned, nameOfAccess, nameOfKey } from "../flow/access";
import { gather, gatherer } from "../flow/gather";
import { aliasOf, mentionsInBaseOf, renamedBy } from "./class-names";
import { patchAt } from "./patches";
import { append, firstPassing } from "../graph/collections";

/** What one file may do to code elsewhere, found by name and without types. */
export interface FileIndex {
  /** The identifiers that are assigned to, declarations aside. */
  readonly assignments: ReadonlyMap<string, readonly ts.Identifier[]>;
  /** The properties that are assigned to or deleted. */
  readonly stores: ReadonlyMap<string, readonly ts.AccessExpression[]>;
  /** The members of classes and object literals. */
  readonly members: ReadonlyMap<string, readonly Member[]>;
  /** The names that modules and namespaces export. */
  readonly exports: ReadonlyMap<string, readonly ts.Identifier[]>;
  /** The nodes that are a `Patch`, by what they give. */
  readonly patches: ReadonlyMap<string, readonly ts.Node[]>;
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

/** Besides their names, `members` lists the accessors that a computed key may reach under these keys. */
export const ACCESSORS = { byAnyKey: "@accessors by any key", byIndex: "0" } as const;

export type Member = ts.ClassElement | ts.ObjectLiteralElement | ts.ParameterDeclaration;

const indexes = new WeakMap<ts.SourceFile, { text: string; index: FileIndex }>();

export function indexOf(file: ts.SourceFile): FileIndex {
  let entry = indexes.get(file);
  if (entry?.text !== file.text) {
    indexes.set(file, (entry = { text: file.text, index: indexOfEntries(entriesOfFile(file)) }));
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
  const { assignments, stores, members, subclasses, aliases, copies, dynamicScopes } = indexOfEntries(
    gather(body, pickEntries),
  );
  const textsOf = (nodes: ReadonlyMap<string, readonly ts.Node[]>, describe: (node: ts.Node) => string): string[] =>
    [...nodes].map(([name, named]) => `${name}:${named.map(describe).join()}`);
  return JSON.stringify([
    [...assignments.values()].flat().flatMap((name) => (isLocal(name) ? [] : `${name.text}:${depthInFunctions(name)}`)),
    textsOf(stores, describeStore),
    textsOf(members, (node) => `${node.kind}${hasCode(node) ? node.getText() : ""}`),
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

const entriesOfFile = gatherer(pickEntries);

function indexOfEntries(entries: readonly Entry[]): FileIndex {
  const lists = new Map<keyof FileIndex, Map<string, ts.Node[]>>();
  for (const [list, name, node] of entries) {
    const byName = lists.get(list);
    if (byName) append(byName, name, node);
    else lists.set(list, new Map([[name, [node]]]));
  }
  const listOf = <T>(list: keyof FileIndex): Lists<T> => (lists.get(list) ?? NOTHING) as Lists<T>;
  return {
    assignments: listOf("assignments"),
    stores: listOf("stores"),
    members: listOf("members"),
    exports: listOf("exports"),
    patches: listOf("patches"),
    subclasses: listOf("subclasses"),
    aliases: listOf("aliases"),
    copies: listOf("copies"),
    fills: listOf("fills"),
    dynamicScopes: listOf<ts.Node>("dynamicScopes").get("") ?? [],
  };
}

type Lists<T> = ReadonlyMap<string, readonly T[]>;
const NOTHING: Lists<never> = new Map();

function pickEntries(node: ts.Node, entries: Entry[]): void {
  if (ts.isIdentifier(node)) {
    if (isAssigned(node)) add(entries, "assignments", node.text, node);
    else if (isCopied(node)) add(entries, "copies", node.text, node);
    else if (isFilled(node)) add(entries, "fills", node.text, node);
    else if (isExportedName(node)) add(entries, "exports", node.text, node);
    return;
  }
  add(entries, "patches", patchAt(node)?.gives, node);
  if (isAccess(node)) {
    if (isAssigned(node)) add(entries, "stores", nameOfAccess(node), node);
  } else if (isMember(node)) {
    add(entries, "members", node.name && nameOfKey(node.name), node);
    if (ts.isAccessor(node)) for (const key of otherKeysOf(node)) add(entries, "members", key, node);
  } else if (ts.isClassLike(node)) {
    for (const { name } of mentionsInBaseOf(node)) add(entries, "subclasses", name, node);
  } else if (ts.isCallExpression(node)) {
    if (ts.isIdentifier(node.expression) && node.expression.text === "eval") add(entries, "dynamicScopes", "", node);
  } else if (ts.isWithStatement(node)) {
    add(entries, "dynamicScopes", "", node);
  } else {
    for (const name of renamedBy(node)) add(entries, "aliases", name, node);
  }
}

function add(entries: Entry[], list: keyof FileIndex, name: string | undefined, node: ts.Node): void {
  if (name !== undefined) entries.push([list, name, node]);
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

function otherKeysOf({ name, parent }: ts.AccessorDeclaration): string[] {
  const isOpenToAnyKey = !ts.isClassLike(parent) || parent.members.some(ts.isIndexSignatureDeclaration);
  const isLaterIndex = /^[1-9]\d*$/.test(nameOfKey(name) ?? "");
  return [...(isOpenToAnyKey ? [ACCESSORS.byAnyKey] : []), ...(isLaterIndex ? [ACCESSORS.byIndex] : [])];
}

function isExportedName(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isExportSpecifier(parent)) return parent.name === name;
  const isDeclared = (ts.isFunctionDeclaration(parent) || ts.isVariableDeclaration(parent)) && parent.name === name;
  return isDeclared && (ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export) !== 0;
}
