// Where a statement ends only because its line does, an edit at either side of the break can join two statements.
import ts from "typescript";
import { type Span, spanOf } from "../syntax/nodes";
import { siblingsOf } from "./layout";

/** Whether a line that starts here would continue one that has no semicolon. */
export function continuesLine(text: string, position: number): boolean {
  return /[([`+\-/*<]/.test(text[position] ?? "");
}

/** A semicolon, if a parenthesis in front of `node` would continue the line above. */
export function guardBefore(node: ts.Node): string {
  const statement = statementStartedBy(node);
  const previous = statement && neighbourOf(statement, -1);
  return previous && hasOpenEnd(previous) ? ";" : "";
}

/** A semicolon, if the line below would continue a name in the place of `node`, as it cannot continue `as const`. */
export function guardAfter(node: ts.Node): string {
  const statement = ts.findAncestor(node, (outer) => ts.isStatement(outer) && !!siblingsOf(outer));
  const next = statement?.end === node.end ? neighbourOf(statement, 1) : undefined;
  return next && continuesLine(next.getSourceFile().text, next.getStart()) ? ";" : "";
}

/** The span of `node`, and the text before it that must stay as it is for `guardBefore` to be right. */
export function spanWithGuard(node: ts.Node): Span {
  const statement = statementStartedBy(node);
  if (!statement) return spanOf(node);
  return { start: (neighbourOf(statement, -1)?.end ?? node.getStart()) - 1, end: node.end };
}

/** Any earlier statement counts, since those between may be taken out too. */
export function mayFollowOpenEnd(statement: ts.Statement): boolean {
  return (siblingsOf(statement) ?? []).some((other) => other.end <= statement.pos && hasOpenEnd(other));
}

export function neighbourOf(statement: ts.Node, offset: 1 | -1): ts.Statement | undefined {
  const siblings = siblingsOf(statement) ?? [];
  return siblings[siblings.findIndex((other) => other === statement) + offset];
}

function statementStartedBy(node: ts.Node): ts.Statement | undefined {
  const statement = ts.findAncestor(node, ts.isStatement);
  return statement?.getStart() === node.getStart() ? statement : undefined;
}

function hasOpenEnd(statement: ts.Statement): boolean {
  return statement.getSourceFile().text[statement.end - 1] !== ";" && !endsInBlock(statement);
}

function endsInBlock(statement: ts.Statement): boolean {
  let last = statement;
  while (ts.isIfStatement(last) || ts.isIterationStatement(last, false)) {
    last = ts.isIfStatement(last) ? (last.elseStatement ?? last.thenStatement) : last.statement;
  }
  return ts.isBlock(last) || ts.isTryStatement(last) || ts.isSwitchStatement(last) || ts.isFunctionDeclaration(last);
}
