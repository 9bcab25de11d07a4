// Puts statements in front of an anchor, with braces or a block body where there is no room for them.
import ts from "typescript";
import type { Anchor } from "../invariants/anchor";
import {
  indentationAt,
  isFirstOnLine,
  type Layout,
  layoutAround,
  lineStartOf,
  lineStartsIn,
  siblingsOf,
  startWithComments,
} from "./layout";
import { continuesLine } from "./semicolons";
import { insertion, type TextEdit } from "./text-edit";

/** A statement to insert, without its semicolon. */
export interface Line {
  readonly code: string;
  /** Where in `code` the new name stands. */
  readonly newNames?: TextEdit["newNames"];
  readonly comment?: string;
}

export class Preamble {
  /** Of the inserted statements. */
  readonly indentation: string;
  readonly layout: Layout;
  readonly needsBraces: boolean;
  private readonly text: string;
  private readonly outerIndentation: string;

  constructor(private readonly node: Anchor["node"]) {
    const text = (this.text = node.getSourceFile().text);
    this.layout = layoutAround(node);
    this.needsBraces = !siblingsOf(node);
    const ownerStart = ts.isArrowFunction(node.parent) ? node.pos : node.parent.getStart();
    this.outerIndentation = indentationAt(text, this.needsBraces ? ownerStart : node.getStart());
    const isIndented = !this.needsBraces || isFirstOnLine(text, node.getStart());
    this.indentation = isIndented ? indentationAt(text, node.getStart()) : this.outerIndentation + this.layout.unit;
  }

  /** The edits at the anchor's start. */
  open(lines: readonly Line[]): TextEdit[] {
    const { node, text, indentation } = this;
    const newLine = this.layout.lineEnd + indentation;
    if (!this.needsBraces) {
      const start = startWithComments(node);
      const lineStart = lineStartOf(text, start) + indentationAt(text, start).length;
      // Code without semicolons puts one in front of a line that starts with a bracket.
      const position = text.slice(lineStart, start) === ";" ? lineStart : start;
      const isInline = position !== lineStart && !lines.some(({ comment }) => comment);
      return this.write(
        lines,
        position,
        isInline ? " " : newLine,
        isInline || (position === start && continuesLine(text, node.getStart())),
      );
    }
    const start = node.getStart();
    const isBare = text.slice(node.pos, start).trim() === "";
    const opening = isBare ? { start: node.pos, end: start, text: ` {${newLine}` } : insertion(start, `{${newLine}`);
    const isStatement = ts.isStatement(node);
    return [
      opening,
      ...this.write(lines, start, newLine, isStatement && continuesLine(text, start)),
      ...(isStatement ? [] : [insertion(start, "return ")]),
    ];
  }

  /** The edits at the anchor's end. */
  close(): TextEdit[] {
    const { node, text, layout } = this;
    if (!this.needsBraces) return [];
    const closing = `${ts.isStatement(node) ? "" : layout.semicolon}${layout.lineEnd}${this.outerIndentation}}`;
    const gap = /^\s*(?=else\b)/.exec(text.slice(node.end, node.end + 200))?.[0];
    return [
      gap === undefined
        ? insertion(node.end, closing)
        : { start: node.end, end: node.end + gap.length, text: `${closing} ` },
    ];
  }

  /** Indents the anchor's further lines, when it has moved to a line of its own. */
  shift(): TextEdit[] {
    const hasMoved = this.needsBraces && !isFirstOnLine(this.text, this.node.getStart());
    return hasMoved ? lineStartsIn(this.node).map((start) => insertion(start, this.layout.unit)) : [];
  }

  private write(lines: readonly Line[], position: number, separator: string, needsSemicolon: boolean): TextEdit[] {
    const semicolon = needsSemicolon ? ";" : this.layout.semicolon;
    return lines.map(({ code, newNames, comment = "" }) => ({
      ...insertion(position, code + semicolon + comment + separator),
      ...(newNames && { newNames }),
    }));
  }
}
