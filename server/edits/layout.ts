// How a file is laid out, so that an edit looks like the text around it.
import ts from "typescript";
import { type Span, spanOf, walk } from "../syntax/nodes";

export interface Layout {
  readonly lineEnd: string;
  /** One level of indentation. */
  readonly unit: string;
  readonly semicolon: "" | ";";
}

/** A line that opens a bracket, and what the next line adds to its indentation. */
const FIRST_INDENT = /^([ \t]*)(?=\S).*(?<=[{[(])\r?\n\1(\t| {1,8}(?!\*))(?=\S)/m;

export function layoutAround(node: ts.Node): Layout {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  const lineEnds = /\r\n?|\n/g;
  lineEnds.lastIndex = start;
  return {
    lineEnd: (lineEnds.exec(text) ?? /\r\n?|\n/.exec(text))?.[0] ?? "\n",
    unit: FIRST_INDENT.exec(text)?.[2] ?? "  ",
    semicolon: usesSemicolons(node) ? ";" : "",
  };
}

/** Goes by the nearest statement that could end in one, and is the last thing on its line. */
function usesSemicolons(node: ts.Node): boolean {
  const { text } = node.getSourceFile();
  let verdict: boolean | undefined;
  for (let scope: ts.Node | undefined = node; scope && verdict === undefined; scope = scope.parent) {
    walk(scope, (other) => {
      const isSimple =
        ts.isExpressionStatement(other) ||
        ts.isVariableStatement(other) ||
        ts.isReturnStatement(other) ||
        ts.isImportDeclaration(other);
      if (verdict === undefined && isSimple && isLastOnLine(text, other.end)) verdict = text[other.end - 1] === ";";
      return verdict === undefined;
    });
  }
  return verdict ?? true;
}

export function lineStartOf(text: string, position: number): number {
  while (position > 0 && !/[\r\n]/.test(text[position - 1])) position--;
  return position;
}

export function indentationAt(text: string, position: number): string {
  return matchAt(/[ \t]*/y, text, lineStartOf(text, position));
}

export function isFirstOnLine(text: string, position: number): boolean {
  return lineStartOf(text, position) + indentationAt(text, position).length === position;
}

/** A line comment may follow. */
export function isLastOnLine(text: string, position: number): boolean {
  const rest = /[ \t]*(\/\/|[\r\n]|$)/y;
  rest.lastIndex = position;
  return rest.test(text);
}

export function matchAt(sticky: RegExp, text: string, position: number): string {
  sticky.lastIndex = position;
  return sticky.exec(text)?.[0] ?? "";
}

/** Where the lines of `span` start, but for the first, blank ones, and those in a string, where spaces are data. */
export function lineStartsIn(node: ts.Node, span: Span = spanOf(node)): number[] {
  const strings: Span[] = [];
  walk(
    node,
    (inner) => void ((ts.isStringLiteral(inner) || ts.isTemplateLiteralToken(inner)) && strings.push(spanOf(inner))),
  );
  const breaks = node
    .getSourceFile()
    .text.slice(span.start, span.end)
    .matchAll(/(\r\n|\r(?!\n)|\n)(?![\r\n])/g);
  const starts = [...breaks].map((match) => span.start + match.index + match[0].length);
  return starts.filter((start) => !strings.some((string) => string.start < start && start < string.end));
}

/** The text of `span`, which lies around `node`, for a line that starts with `indentation`. */
export function reindented(node: ts.Node, indentation: string, span: Span = spanOf(node)): string {
  const { text } = node.getSourceFile();
  const old = indentationAt(text, span.start);
  let result = "";
  let copied = span.start;
  for (const start of lineStartsIn(node, span)) {
    if (!text.startsWith(old, start)) continue;
    result += text.slice(copied, start) + indentation;
    copied = start + old.length;
  }
  return result + text.slice(copied, span.end);
}

/** Comments that speak of the whole file stay at its top. */
const ABOUT_FILE = /^\/\/\/|@ts-(no)?check|@jsx|@flow|@file|@module|licen[cs]e|copyright|-file\b|eslint-disable\s/i;

/** Where a statement starts, counting the comments right above it. */
export function startWithComments(statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  let start = statement.getStart();
  for (const { pos, end } of (ts.getLeadingCommentRanges(text, statement.pos) ?? []).toReversed()) {
    const isApart = /\n\s*\n|\r\s*\r/.test(text.slice(end, start));
    if (isApart || (statement.pos === 0 && ABOUT_FILE.test(text.slice(pos, end)))) break;
    start = pos;
  }
  return start;
}

/** The statements that `statement` stands among, unless it is the body of another by itself. */
export function siblingsOf({ parent }: ts.Node): readonly ts.Statement[] | undefined {
  const isList =
    ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isModuleBlock(parent) || ts.isCaseOrDefaultClause(parent);
  return isList ? parent.statements : undefined;
}
