// What the compiler's parser and binder leave on nodes, beyond its public types.
import ts from "typescript";
import { walk } from "../../syntax/nodes";
import { scriptKindOf } from "./internals";

interface Bound {
  parent: ts.Node | undefined;
  flags: ts.NodeFlags;
  transformFlags: number;
  symbol?: ts.Symbol & { parent?: ts.Symbol };
  /** An exported declaration has a second symbol, for its name within the module. */
  localSymbol?: ts.Symbol;
  locals?: ReadonlyMap<string, ts.Symbol & { lastAssignmentPos?: number }>;
  flowNode?: unknown;
  jsDoc?: ts.JSDoc[] & { jsDocCache?: unknown };
  externalModuleIndicator?: unknown;
  jsDocParsingMode?: ts.JSDocParsingMode;
}

/** `ts` is cast at each use, since the bundler would keep all of a namespace that is given another name. */
interface Binder {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
  getAssignmentDeclarationKind(store: ts.BinaryExpression): number;
}

const bound = (node: ts.Node): Bound => node as unknown as Bound;

/** The two flags in which the incremental parser keeps whether there is an error below a node. */
const ERROR_SUMMARY = ts.NodeFlags.ThisNodeOrAnySubNodesHasError | ts.NodeFlags.HasAggregatedChildData;

/** One of the `transformFlags`. JSX may turn a script into a module. */
const CONTAINS_JSX = 2;

/** One of the kinds of assignment that declare something. */
const THIS_PROPERTY = 4;

/** Parses `text` as if it were that of `file`. */
export function parseLike(file: ts.SourceFile, text: string): ts.SourceFile {
  const { fileName, languageVersion, impliedNodeFormat } = file;
  const { jsDocParsingMode, externalModuleIndicator } = bound(file);
  const setExternalModuleIndicator = (other: ts.SourceFile): void =>
    void Object.assign(other, { externalModuleIndicator });
  const how = { languageVersion, impliedNodeFormat, jsDocParsingMode, setExternalModuleIndicator };
  return ts.createSourceFile(fileName, text, how, true, scriptKindOf(file));
}

export function bind(file: ts.SourceFile, options: ts.CompilerOptions): void {
  (ts as unknown as Binder).bindSourceFile(file, options);
}

export function isBound(file: ts.SourceFile): boolean {
  return bound(file).locals !== undefined;
}

/** Whether the two stand in the same context, and pass the same on to the nodes around them, such as a use of `this`. */
export function haveSameFlags(a: ts.Node, b: ts.Node): boolean {
  const shared = ts.NodeFlags.ContextFlags | ts.NodeFlags.ContainsThis;
  return !((a.flags ^ b.flags) & shared) && !((bound(a).transformFlags ^ bound(b).transformFlags) & CONTAINS_JSX);
}

/** Whether the binder takes it for `this.name = value`. */
export function isMemberStore(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && (ts as unknown as Binder).getAssignmentDeclarationKind(node) === THIS_PROPERTY;
}

export function localDeclarationsOf(routine: ts.Node): ts.Node[] {
  return [...(bound(routine).locals?.values() ?? [])].flatMap(({ declarations = [] }) => declarations);
}

export function commentsOf(node: ts.Node): readonly ts.Node[] | undefined {
  return bound(node).jsDoc;
}

/** A node remembers which tags in the comments of other nodes apply to it, and those may be replaced. */
export function forgetTags(node: ts.Node): void {
  const { jsDoc } = bound(node);
  if (jsDoc?.jsDocCache) jsDoc.jsDocCache = undefined;
}

/** Gives `fresh` the place of `old` in the tree, in the flow of control and in its symbols. `old` is then in no file. */
export function takeOver(old: ts.Node, fresh: ts.Node): void {
  const { parent, symbol, flowNode } = bound(old);
  // A member that has no owner, as that of `a[key] = 1`, is put down to the function around it.
  const standIn = bound(fresh).symbol;
  walk(fresh, (node) => {
    const member = bound(node).symbol;
    if (member && member.parent === standIn) member.parent = symbol;
    return true;
  });
  takeSymbols(old, fresh);
  replaceIn(old.parent, old, fresh);
  Object.assign(fresh, { parent, flowNode });
  for (let outer = parent; outer; outer = outer.parent) unmark(outer);
  bound(old).parent = undefined;
}

/** Clears what later parsers and checkers would build on: its tags, its errors, and where variables are last assigned. */
function unmark(node: ts.Node): void {
  forgetTags(node);
  bound(node).flags &= ~ERROR_SUMMARY;
  for (const symbol of bound(node).locals?.values() ?? []) symbol.lastAssignmentPos = undefined;
}

/** Makes `fresh` declare what `old` did. */
export function takeSymbols(old: ts.Node, fresh: ts.Node): void {
  const { symbol, localSymbol } = bound(old);
  for (const declared of [symbol, localSymbol]) if (declared) replaceIn(declared, old, fresh);
  Object.assign(fresh, { symbol }, localSymbol && { localSymbol });
}

/** Programs tell the versions of a file apart by identity, so the root must be a new node. */
export function successorOf(file: ts.SourceFile, text: string): ts.SourceFile {
  const next = Object.assign(Object.create(Object.getPrototypeOf(file) as object) as ts.SourceFile, file);
  Object.assign(next, { text, lineMap: undefined });
  ts.forEachChild(next, (child) => void (bound(child).parent = next));
  takeSymbols(file, next);
  return next;
}

/** In its properties, and in the lists among them. */
function replaceIn(holder: object, old: object, fresh: object): void {
  for (const [key, value] of Object.entries<unknown>({ ...holder })) {
    if (value === old) Object.assign(holder, { [key]: fresh });
    else if (Array.isArray(value) && value.includes(old)) value[value.indexOf(old)] = fresh;
  }
}
