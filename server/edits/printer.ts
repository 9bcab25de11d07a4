// For fixes that write code of their own, and not only move the user's.
import ts from "typescript";
import { isAccess, isAssignmentOperator, isCallee, isLogicalOperator, type Span, spanOf, walk } from "../syntax/nodes";
import { indentationAt, type Layout, layoutAround, reindented, siblingsOf } from "./layout";
import { spaceIfWord } from "./pieces";
import type { Line } from "./preamble";
import { continuesLine, guardAfter, guardBefore } from "./semicolons";
import type { TextEdit } from "./text-edit";

/** Gives statements, for a printer that stands at their indentation. */
export type Statements = (printer: Printer) => readonly string[];

/** Writes code in the layout of a file, for a line with a given indentation. */
export class Printer {
  constructor(
    private readonly layout: Layout,
    private readonly indentation: string,
  ) {}

  static at(node: ts.Node): Printer {
    return new Printer(layoutAround(node), indentationAt(node.getSourceFile().text, node.getStart()));
  }

  /** The user's code. */
  text(node: ts.Node): string {
    return reindented(node, this.indentation);
  }

  statement(code: string): string {
    return this.guarded(code) + this.layout.semicolon;
  }

  /** Keeps a statement from continuing the line above, in a file without semicolons. */
  guarded(code: string): string {
    return !this.layout.semicolon && continuesLine(code, 0) ? `;${code}` : code;
  }

  sequence(statements: readonly string[]): string {
    return statements.join(this.layout.lineEnd + this.indentation);
  }

  block(statements: Statements): string {
    const { lineEnd, unit } = this.layout;
    const inner = new Printer(this.layout, this.indentation + unit);
    return `{${lineEnd}${inner.indentation}${inner.sequence(statements(inner))}${lineEnd}${this.indentation}}`;
  }

  if(condition: string, whenTrue: Statements, whenFalse?: Statements): string {
    return `if (${condition}) ${this.block(whenTrue)}${whenFalse ? ` else ${this.block(whenFalse)}` : ""}`;
  }
}

/** Puts statements in the place of one, or of the expression that is the body of an arrow function. */
export function statementsFor(node: ts.Statement | ts.Expression, statements: Statements): TextEdit {
  const { text } = node.getSourceFile();
  if (siblingsOf(node)) {
    const printer = Printer.at(node);
    const code = printer.sequence(statements(printer));
    // The old statement may have ended in the semicolon that guards the next line, or that another on its line needs.
    const isOpen = text[node.end - 1] === ";" && !/[;}]$/.test(code);
    return { ...spanOf(node), text: isOpen ? `${code};` : code };
  }
  const ownerStart = ts.isArrowFunction(node.parent) ? node.pos : node.parent.getStart();
  const block = new Printer(layoutAround(node), indentationAt(text, ownerStart)).block(statements);
  const isBare = text.slice(node.pos, node.getStart()).trim() === "";
  return isBare ? { start: node.pos, end: node.end, text: ` ${block}` } : { ...spanOf(node), text: block };
}

/** How tightly an expression holds together: as a call does, as `!x` does, as `a < b` does, or not at all. */
export type Binding = "call" | "unary" | "comparison" | "loose";

/** Puts `code` in the place of `node`, with the parentheses and semicolons that it needs there. */
export function expressionFor(node: ts.Expression, code: string, binding: Binding): TextEdit {
  const { text } = node.getSourceFile();
  const span = spanOf(node);
  const isHead = isCallee(node) || isAccess(node.parent) || ts.isNonNullExpression(node.parent);
  const isCondition =
    ts.isConditionalExpression(node.parent) ||
    (ts.isBinaryExpression(node.parent) && isLogicalOperator(node.parent.operatorToken.kind));
  const fits =
    { call: true, unary: !isHead, comparison: isCondition, loose: false }[binding] || takesAnyExpression(node);
  const whole = fits ? code : `(${code})`;
  const before = continuesLine(whole, 0) ? guardBefore(node) : spaceIfWord(text[span.start - 1]);
  return { ...span, text: before + whole + guardAfter(node) };
}

function takesAnyExpression(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.right === node && isAssignmentOperator(parent.operatorToken.kind);
  if (ts.isCallExpression(parent)) return parent.expression !== node;
  return (
    (!ts.isExpression(parent) && !ts.isDecorator(parent)) ||
    ts.isSpreadElement(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isArrowFunction(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isJsxExpression(parent)
  );
}

/** The text of `node`, fit to stand in front of a dot. */
export function asReceiver(node: ts.Expression, text: string): string {
  const isTight = ts.isLeftHandSideExpression(node) && !(ts.isNewExpression(node) && !node.arguments);
  return isTight && !ts.isNumericLiteral(node) && !ts.isObjectLiteralExpression(node) ? text : `(${text})`;
}

/** Whether `code` has all the comments that stand within `node`. */
export function keepsComments(node: ts.Node, code: string): boolean {
  const { text } = node.getSourceFile();
  if (!/\/[/*]/.test(node.getText())) return true;
  const kept = code.replace(/\s+/g, "");
  const isKept = ({ pos, end }: ts.CommentRange): boolean =>
    pos < node.getStart() || pos >= node.end || kept.includes(text.slice(pos, end).replace(/\s+/g, ""));
  let keepsAll = true;
  walk(node, (inner) => {
    keepsAll &&= [inner, ...inner.getChildren()].every(({ pos }) =>
      [...(ts.getLeadingCommentRanges(text, pos) ?? []), ...(ts.getTrailingCommentRanges(text, pos) ?? [])].every(
        isKept,
      ),
    );
    return keepsAll;
  });
  return keepsAll;
}

/** Marks the uses of a new name in new text, so that an editor can let the user retype it. */
export function naming<T extends Line | TextEdit>(name: string, piece: T): T {
  const uses = ("code" in piece ? piece.code : piece.text).matchAll(/(?<![\w$"'`]|[^.]\.)[\w$]+/g);
  const newNames = [...uses]
    .filter(([word]) => word === name)
    .map(({ index }): Span => ({ start: index, end: index + name.length }));
  return { ...piece, newNames };
}
