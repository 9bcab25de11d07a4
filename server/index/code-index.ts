import ts from "typescript";
import { append } from "../graph/collections";
import { isAssigned, nameOfAccess, nameOfKey } from "../syntax/access";
import { gather, gatherer } from "../syntax/gather";
import { nodeCache } from "../syntax/node-cache";
import { hasModifier, isAccess, isFunctionLiteral, isJavaScript, unwrap, withWrappers } from "../syntax/nodes";
import type { Routine } from "../syntax/routines";
import { ACCESSORS, isOtherIndex } from "./accessor-keys";
import { aliasOf, mentionsInBaseOf, renamedBy } from "./class-names";
import { hazardAt } from "./hazards";
import { patchAt } from "./patches";

/** What a piece of code may do to code elsewhere, found by name and without types. */
export interface CodeIndex {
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
  /** The nodes that show a framework, or one of `HAZARDS`, to be in use. */
  readonly hazards: ReadonlyMap<string, readonly ts.Node[]>;
  /** Direct `eval` calls and `with` statements, which can reach any variable in scope. */
  readonly dynamicScopes: readonly ts.Node[];
}

export type Member = ts.ClassElement | ts.ObjectLiteralElement | ts.ParameterDeclaration;

const indexes = nodeCache<CodeIndex>();

/** Of a file, or of a routine with all the code in it. */
export function indexOf(root: Routine): CodeIndex {
  let index = indexes.get(root);
  if (!index) indexes.set(root, (index = indexOfEntries(entriesIn(root))));
  return index;
}

/** While this text stays the same, an edit in a function body matters only to those who use its summary or its type. */
export function outwardFactsOf(body: ts.ConciseBody, isLocal: (name: ts.Identifier) => boolean): string {
  const index = indexOfEntries(gather(body, pickEntries));
  const textsOf = (nodes: ReadonlyMap<string, readonly ts.Node[]>, describe: (node: ts.Node) => string): string[] =>
    [...nodes].map(([name, named]) => `${name}:${named.map(describe).join()}`);
  return JSON.stringify({
    assignments: [...index.assignments.values()]
      .flat()
      .flatMap((name) => (isLocal(name) ? [] : `${name.text}:${depthInFunctions(name)}`)),
    stores: textsOf(index.stores, describeStore),
    members: textsOf(index.members, (node) => `${node.kind}${hasCode(node) ? node.getText() : ""}`),
    subclasses: textsOf(index.subclasses, (node) => node.getText()),
    aliases: textsOf(index.aliases, aliasOf),
    copies: [...index.copies.keys()],
    hazards: [...index.hazards.keys()],
    dynamicScopes: index.dynamicScopes.length,
    // A body has no exports, and `fingerprintOf` describes patches and fills with their types.
  } satisfies Record<Exclude<keyof CodeIndex, "exports" | "patches" | "fills">, unknown>);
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

type Entry = readonly [list: keyof CodeIndex, name: string, node: ts.Node];

const entriesIn = gatherer(pickEntries);

function indexOfEntries(entries: readonly Entry[]): CodeIndex {
  const lists = new Map<keyof CodeIndex, Map<string, ts.Node[]>>();
  for (const [list, name, node] of entries) {
    const byName = lists.get(list);
    if (byName) append(byName, name, node);
    else lists.set(list, new Map([[name, [node]]]));
  }
  const listOf = <T>(list: keyof CodeIndex): Lists<T> => (lists.get(list) ?? NOTHING) as Lists<T>;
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
    hazards: listOf("hazards"),
    dynamicScopes: listOf<ts.Node>("dynamicScopes").get("") ?? [],
  };
}

type Lists<T> = ReadonlyMap<string, readonly T[]>;
const NOTHING: Lists<never> = new Map();

/** This sees every node of the project before the first answer, so it looks at each as briefly as it can. */
function pickEntries(node: ts.Node, entries: Entry[]): void {
  switch (node.kind) {
    case ts.SyntaxKind.Identifier: {
      add(entries, "hazards", hazardAt(node), node);
      const list = listOfName(node as ts.Identifier);
      return list && add(entries, list, (node as ts.Identifier).text, node);
    }
    case ts.SyntaxKind.PropertyAccessExpression:
    case ts.SyntaxKind.ElementAccessExpression:
      if (!isAssigned(node as ts.AccessExpression)) return;
      add(entries, "patches", patchAt(node)?.gives, node);
      return add(entries, "stores", nameOfAccess(node as ts.AccessExpression), node);
    case ts.SyntaxKind.SourceFile:
    case ts.SyntaxKind.ImportDeclaration:
    case ts.SyntaxKind.ExportDeclaration:
    case ts.SyntaxKind.ExternalModuleReference:
    case ts.SyntaxKind.NewExpression:
    case ts.SyntaxKind.TypeReference:
      return add(entries, "hazards", hazardAt(node), node);
    case ts.SyntaxKind.CallExpression: {
      add(entries, "hazards", hazardAt(node), node);
      const callee = (node as ts.CallExpression).expression;
      if (!ts.isIdentifier(callee)) return add(entries, "patches", patchAt(node)?.gives, node);
      return add(entries, "dynamicScopes", callee.text === "eval" ? "" : undefined, node);
    }
    case ts.SyntaxKind.WithStatement:
      return add(entries, "dynamicScopes", "", node);
    case ts.SyntaxKind.ClassDeclaration:
    case ts.SyntaxKind.ClassExpression:
      for (const { name } of mentionsInBaseOf(node as ts.ClassLikeDeclaration)) add(entries, "subclasses", name, node);
      return;
    case ts.SyntaxKind.ImportClause:
    case ts.SyntaxKind.ImportSpecifier:
    case ts.SyntaxKind.ExportSpecifier:
    case ts.SyntaxKind.ExportAssignment:
    case ts.SyntaxKind.VariableDeclaration:
      for (const name of renamedBy(node)) add(entries, "aliases", name, node);
      return;
    default:
      if (!isMember(node)) return;
      add(entries, "patches", patchAt(node)?.gives, node);
      add(entries, "members", node.name && nameOfKey(node.name), node);
      if (ts.isAccessor(node)) for (const key of otherKeysOf(node)) add(entries, "members", key, node);
  }
}

function listOfName(name: ts.Identifier): keyof CodeIndex | undefined {
  switch (name.parent.kind) {
    case ts.SyntaxKind.PropertyAccessExpression:
    case ts.SyntaxKind.ElementAccessExpression:
      return isFilled(name) ? "fills" : undefined;
    case ts.SyntaxKind.ExportSpecifier:
    case ts.SyntaxKind.FunctionDeclaration:
    case ts.SyntaxKind.VariableDeclaration:
      return isExportedName(name) ? "exports" : undefined;
    // Solid's compiler turns `ref={element}` into an assignment.
    case ts.SyntaxKind.JsxExpression:
      return isRefTarget(name) ? "assignments" : undefined;
    default:
      return isAssigned(name) ? "assignments" : isCopied(name) ? "copies" : undefined;
  }
}

function add(entries: Entry[], list: keyof CodeIndex, name: string | undefined, node: ts.Node): void {
  if (name !== undefined) entries.push([list, name, node]);
}

/** Whether a spread, `Object.assign` or a change of prototype mixes the properties of `node` with others. */
export function isCopied(node: ts.Expression): boolean {
  const outer = withWrappers(node);
  const { parent } = outer;
  if (!ts.isCallExpression(parent)) return ts.isSpreadAssignment(parent);
  const callee = parent.expression;
  const mixins = ts.isPropertyAccessExpression(callee) && /^(assign|setPrototypeOf)$/.test(callee.name.text);
  return mixins && parent.arguments.includes(outer);
}

function isRefTarget({ parent: { parent: attribute } }: ts.Identifier): boolean {
  return ts.isJsxAttribute(attribute) && attribute.name.getText() === "ref";
}

function isFilled(name: ts.Identifier): boolean {
  const { parent } = name;
  if (!isAccess(parent) || parent.expression !== name || !isJavaScript(name)) return false;
  return ts.isElementAccessExpression(parent) ? isAssigned(parent) : FILLING_METHODS.has(parent.name.text);
}

export const FILLING_METHODS: ReadonlySet<string> = new Set(["push", "unshift", "splice", "fill"]);

function isMember(node: ts.Node): node is Member {
  if (ts.isParameter(node)) return ts.isParameterPropertyDeclaration(node, node.parent);
  return ts.isClassElement(node) || ts.isObjectLiteralElementLike(node)
    ? ts.isClassLike(node.parent) || ts.isObjectLiteralExpression(node.parent)
    : false;
}

function otherKeysOf({ name, parent }: ts.AccessorDeclaration): string[] {
  const isOpenToAnyKey = !ts.isClassLike(parent) || parent.members.some(ts.isIndexSignatureDeclaration);
  return [
    ...(isOpenToAnyKey ? [ACCESSORS.byAnyKey] : []),
    ...(isOtherIndex(nameOfKey(name) ?? "") ? [ACCESSORS.byIndex] : []),
  ];
}

function isExportedName(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isExportSpecifier(parent)) return parent.name === name;
  if (ts.isFunctionDeclaration(parent)) return parent.name === name && hasModifier(parent, ts.SyntaxKind.ExportKeyword);
  const isDeclared = ts.isVariableDeclaration(parent) && parent.name === name;
  return isDeclared && hasModifier(parent.parent.parent, ts.SyntaxKind.ExportKeyword);
}
