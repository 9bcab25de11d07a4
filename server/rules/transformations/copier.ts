// For edits that rearrange whole statements: copies code as lines, which can be nested anew and then put in place.
import ts from "typescript";
import { type Span, spanOf, walk } from "../../syntax/nodes";
import { indentationAt, isFirstOnLine, type Layout, layoutAround, matchAt, siblingsOf } from "../../edits/layout";
import type { TextEdit } from "../../edits/text-edit";

/** Indented from the first one. A string that spans lines of the file stays within one of these. */
export type Lines = readonly string[];

export interface Replacement extends Span {
  /** None, to take the text out. */
  readonly lines: Lines;
}

export function replacing(node: ts.Node, ...lines: Lines): Replacement {
  return { ...spanOf(node), lines };
}

/** Puts each part on the line where the last one ends. */
export function joined(...parts: readonly (Lines | string)[]): Lines {
  const lines = [""];
  for (const part of parts) append(lines, typeof part === "string" ? [part] : part, "");
  return lines;
}

/** Builds what replaces one statement, `root`, from copies of its parts. */
export class Copier {
  readonly layout: Layout;
  readonly comments: readonly Span[];
  private readonly text: string;
  /** Where white space is data, or is laid out by hand. */
  private readonly verbatim: readonly Span[];

  constructor(private readonly root: ts.Node) {
    this.text = root.getSourceFile().text;
    this.layout = layoutAround(root);
    const literals = literalsIn(root);
    this.comments = commentsBetween(literals, this.text, spanOf(root));
    const strings = literals.filter((literal) => !ts.isJsxText(literal)).map(spanOf);
    this.verbatim = [...strings, ...this.comments.filter(({ start }) => !this.text.startsWith("/**", start))];
  }

  copy(node: ts.Node, replacements: readonly Replacement[] = []): Lines {
    return this.copySpan(spanOf(node), replacements);
  }

  /** A statement without its braces, if it has any. */
  contentsOf(statement: ts.Statement, replacements: readonly Replacement[]): Lines {
    if (!ts.isBlock(statement)) return trimmed(this.copy(statement, replacements));
    const { text } = this;
    const opening = statement.getStart() + 1;
    const start = opening + matchAt(/\s*/y, text, opening).length;
    const end = start + text.slice(start, statement.end - 1).trimEnd().length;
    const first = statement.statements.find((inner) => isFirstOnLine(text, inner.getStart()))?.getStart() ?? start;
    return trimmed(this.copySpan({ start, end }, replacements, indentationAt(text, first)));
  }

  copySpan(span: Span, replacements: readonly Replacement[], margin = indentationAt(this.text, span.start)): Lines {
    const lines = [""];
    const emptied = new Set<number>();
    let copied = span.start;
    const isInside = ({ start, end }: Span): boolean => span.start <= start && end <= span.end;
    for (const { start, end, lines: others } of replacements.filter(isInside).sort((a, b) => a.start - b.start)) {
      append(lines, this.linesBetween(copied, start, margin), "");
      const line = lines[lines.length - 1];
      append(lines, others, matchAt(/[ \t]*/y, line, 0));
      const isGone = others.length === 0 && line.trim() === "";
      if (isGone) emptied.add(lines.length - 1);
      copied = end + (isGone ? matchAt(/[ \t]*/y, this.text, end).length : 0);
    }
    append(lines, this.linesBetween(copied, span.end, margin), "");
    return lines.filter((line, index) => !emptied.has(index) || line.trim() !== "");
  }

  /** `head {`, the body, and `}`. */
  block(head: Lines | string, body: Lines): Lines {
    const opening = joined(head, head.length > 0 ? " {" : "{");
    return body.length === 0 ? joined(opening, "}") : [...opening, ...body.map((line) => this.layout.unit + line), "}"];
  }

  /** A block in the place of `statement`. The compiler takes `x = (y)` and a brace below it for an arrow function. */
  blockFor(statement: ts.Node, body: Lines): Lines {
    const { text } = this;
    const before = text.slice(statement.parent.pos, statement.pos);
    const needsGuard = !!siblingsOf(statement) && isFirstOnLine(text, statement.getStart()) && /\)[\s}]*$/.test(before);
    return joined(needsGuard ? ";" : "", this.block("", body));
  }

  /** A comment of the old text that no statement has any more goes above them. */
  replaceWith(statements: readonly Lines[]): TextEdit {
    const { root, text, layout } = this;
    const squeezed = (lines: Lines): string => lines.join("").replace(/\s/g, "");
    const kept = squeezed(statements.flat());
    const lost = this.comments
      .map((span) => this.copySpan(span, []))
      .filter((lines) => !kept.includes(squeezed(lines)));
    const lines = [...lost.flat(), ...statements.flat()];

    // An `if` in the place of a loop could take an `else` that follows.
    const needsBraces =
      !siblingsOf(root) && (statements.length > 1 || lost.length > 0 || /^(\S+: )?if\b/.test(lines[0]));
    const isBare = needsBraces && text.slice(root.pos, root.getStart()).trim() === "";
    const margin = indentationAt(text, isBare ? root.pos : root.getStart());
    const [first, ...rest] = needsBraces ? this.block("", lines) : lines;
    const printed = [isBare ? ` ${first}` : first, ...rest.map((line) => margin + line)]
      .map((line) => line.replace(/[ \t]+$/, ""))
      .filter((line, index, all) => line !== "" || !/(^|\{)$/.test(all[index - 1]));
    return { start: isBare ? root.pos : root.getStart(), end: root.end, text: printed.join(layout.lineEnd) };
  }

  private linesBetween(start: number, end: number, margin: string): Lines {
    const lines: string[] = [];
    let from = start;
    for (const match of this.text.slice(start, end).matchAll(/\r\n?|\n/g)) {
      const position = start + match.index;
      if (this.verbatim.some((span) => span.start < position && position < span.end)) continue;
      lines.push(this.text.slice(from, position));
      from = position + match[0].length;
      from += Math.min(margin.length, matchAt(/[ \t]*/y, this.text, from).length);
    }
    return [...lines, this.text.slice(from, end)];
  }
}

function append(lines: string[], [first = "", ...rest]: Lines, indentation: string): void {
  lines[lines.length - 1] += first;
  lines.push(...rest.map((line) => indentation + line));
}

function trimmed(lines: Lines): Lines {
  const hasText = (line: string): boolean => line.trim() !== "";
  return lines.slice(Math.max(lines.findIndex(hasText), 0), lines.findLastIndex(hasText) + 1);
}

/** The tokens in which `//` starts no comment. */
function literalsIn(root: ts.Node): ts.Node[] {
  const literals: ts.Node[] = [];
  walk(
    root,
    (node) =>
      void (
        (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node) || ts.isJsxText(node)) &&
        literals.push(node)
      ),
  );
  return literals;
}

function commentsBetween(literals: readonly ts.Node[], text: string, { start, end }: Span): Span[] {
  const starts = [start, ...literals.map((literal) => literal.end)];
  return starts.flatMap((from, index) => {
    const gap = text.slice(from, literals.at(index)?.getStart() ?? end);
    return [...gap.matchAll(/\/\/.*|\/\*[^]*?\*\//g)].map((match) => ({
      start: from + match.index,
      end: from + match.index + match[0].length,
    }));
  });
}
