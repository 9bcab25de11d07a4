// The small edits that every fix is made of.
import ts from "typescript";
import { startWithMark } from "../syntax/directives";
import { isJavaScript, type Span, spanOf } from "../syntax/nodes";
import { isFirstOnLine, isLastOnLine, lineStartOf, matchAt, reindented, startWithComments } from "./layout";
import type { Line, Preamble } from "./preamble";
import { continuesLine, guardAfter, guardBefore, mayFollowOpenEnd, neighbourOf } from "./semicolons";
import { insertion, type TextEdit } from "./text-edit";

/** `const name = value`, or `let name` without a value. In JavaScript the type goes into a comment. */
export function declaration(
  place: ts.Node,
  preamble: Preamble,
  name: string,
  type: string | undefined,
  value?: string,
): Line {
  const comment =
    type && isJavaScript(place) ? `/** @type {${type}} */${preamble.layout.lineEnd}${preamble.indentation}` : "";
  const head = `${comment}${value === undefined ? "let" : "const"} `;
  const code = `${head}${name}${type && !comment ? `: ${type}` : ""}${value === undefined ? "" : ` = ${value}`}`;
  return { code, newNames: [{ start: head.length, end: head.length + name.length }] };
}

export function named(span: Span, before: string, name: string, after: string): TextEdit {
  return {
    ...span,
    text: before + name + after,
    newNames: [{ start: before.length, end: before.length + name.length }],
  };
}

/** Puts `name` in the place of `node` and of parentheses that only it needed. */
export function replacement(node: ts.Expression, name: string): TextEdit {
  const { text } = node.getSourceFile();
  let outer = node;
  const isBare = (inner: ts.Node): boolean => inner.parent.getText().replace(/^\(\s*|\s*\)$/g, "") === inner.getText();
  while (ts.isParenthesizedExpression(outer.parent) && isBare(outer) && !ts.getJSDocTypeTag(outer.parent))
    outer = outer.parent;
  const span = spanOf(outer);
  return named(span, spaceIfWord(text[span.start - 1]), name, guardAfter(outer) + spaceIfWord(text[span.end]));
}

export function spaceIfWord(character = ""): string {
  return /[\p{ID_Continue}$]/u.test(character) ? " " : "";
}

/** Turns `node` into `(name ??= before node after)`. */
export function caching(node: ts.Expression, name: string, before = "", after = ""): TextEdit[] {
  const start = startWithMark(node);
  const hasOwn = ts.isParenthesizedExpression(node.parent);
  const [open, close] = isSequence(node) ? ["(", ")"] : ["", ""];
  return [
    named({ start, end: start }, hasOwn ? "" : `${guardBefore(node)}(`, name, ` ??= ${before}${open}`),
    insertion(node.end, `${close}${after}${hasOwn ? "" : ")"}${guardAfter(node)}`),
  ];
}

export function isSequence(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken;
}

/** Takes a statement out, with its comments. */
export function cut(
  statement: ts.VariableStatement | ts.ExpressionStatement,
  preamble: Preamble,
): { line: Line; edit: TextEdit } {
  const { text } = statement.getSourceFile();
  const start = startWithComments(statement);
  const codeEnd = (ts.isVariableStatement(statement) ? statement.declarationList : statement.expression).end;
  // A semicolon on a later line guards that line, and stays.
  const statementEnd = codeEnd + matchAt(/[ \t]*;/y, text, codeEnd).length;
  const comment = matchAt(/[ \t]*(\/\/.*|\/\*.*\*\/(?=[ \t]*[\r\n]))/y, text, statementEnd);
  const isOneComment = !/\*\/./.test(comment.trimEnd()) || comment.trimStart().startsWith("//");
  const end = statementEnd + (isOneComment ? comment.length : 0);
  const code = reindented(statement, preamble.indentation, { start, end: codeEnd });
  const line = { code, comment: text.slice(statementEnd, end) };

  const next = neighbourOf(statement, 1);
  const isAlone = isFirstOnLine(text, start) && isLastOnLine(text, end);
  const joins = !!next && statementEnd === statement.end && (continuesLine(text, next.getStart()) || !isAlone);
  if (joins && mayFollowOpenEnd(statement)) return { line, edit: { start, end, text: ";" } };
  if (!isAlone) return { line, edit: { start, end: end + matchAt(/[ \t]*/y, text, end).length, text: "" } };
  const isFirst = !neighbourOf(statement, -1);
  const gap = matchAt(isFirst ? /([ \t]*(\r\n?|\n))+/y : /[ \t]*(\r\n?|\n)/y, text, end);
  return { line, edit: { start: lineStartOf(text, start), end: end + gap.length, text: "" } };
}
