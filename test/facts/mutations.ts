// Random changes to the code around the loops of a program, most of which still parse.
import ts from "typescript";
import { findAll, spanOf } from "../../server/syntax/nodes";
import { applyEdits, type TextEdit } from "../../server/edits/text-edit";

const TYPES = ["any", "string", "number[]", "Set<string>", "{ length: number }", "Record<string, any>", "1 | 2"];
const VALUES = ["[]", "[1, 2]", "true", "7", '"%s"', "/a/g", "/a/", "{}", "() => Math.random()", "arguments[0]"];
const STATEMENTS = ["throw 1;", "console.log(1);", "void RegExp.$1;", "class Set {}", "// loop-insight-ignore\n"];
const MEMBERS = ["extra = Math.random();", "constructor() { console.log(1); }", "get length() { return Date.now(); }"];
const KEYWORDS = ["const", "let", "var", "export const", "declare const"];

/** `pick` gives one of the items. */
export function mutated(fileName: string, text: string, pick: <T>(items: readonly T[]) => T): string {
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.ESNext, true);
  const nodes = findAll(file, (node): node is ts.Node => node !== file && !isInFunctionUnderTest(node));
  const textsOf = (test: (node: ts.Node) => boolean) => nodes.filter(test).map((node) => node.getText());
  const kinds = nodes.map((node) => editsOf(node, textsOf)).filter((edits) => edits.length > 0);
  return kinds.length > 0 ? applyEdits(text, pick(pick(kinds))()) : text;

  function editsOf(node: ts.Node, like: typeof textsOf): (() => TextEdit[])[] {
    const { start, end } = spanOf(node);
    const put = (text: string, span = { start, end }) => [{ ...span, text }];
    const before = (text: string) => put(`${text} `, { start, end: start });
    if (ts.isVariableDeclarationList(node)) return [() => put(pick(KEYWORDS), { start, end: node.declarations.pos })];
    if (ts.isStatement(node) && !ts.isBlock(node)) {
      return [
        () => put(""),
        () => before(pick([...STATEMENTS, ...like(ts.isExpressionStatement)])),
        () => before(pick(["export", "async", "declare"])),
        () => [...put(""), ...put(`\n${node.getText()}`, { start: text.length, end: text.length })],
      ];
    }
    if (ts.isClassElement(node))
      return [() => put(""), () => before(pick(MEMBERS)), () => before(pick(["static", "async", "get", "*", "@seal"]))];
    if (ts.isTypeElement(node) || ts.isModifier(node) || ts.isHeritageClause(node)) return [() => put("")];
    if (ts.isParameter(node)) return [() => before(pick(["...", "other,"]))];
    if (ts.isTypeNode(node)) return [() => put(pick([...TYPES, ...like(ts.isTypeNode)]))];
    return ts.isExpression(node) ? [() => put(pick(VALUES)), () => put(pick(like(ts.isExpression)))] : [];
  }
}

function isInFunctionUnderTest(node: ts.Node): boolean {
  return !!ts.findAncestor(node.parent, (outer) => ts.isFunctionDeclaration(outer) && outer.name?.text === "f");
}
