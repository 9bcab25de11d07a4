import type ts from "typescript";
import type { SourceLoop } from "../flow/flow-graph";
import { keywordSpanOf } from "../flow/loops";
import { type Span, spanOf } from "../syntax/nodes";

/** A span in any file of the project. */
export interface Place extends Span {
  readonly fileName: string;
}

/** Words for the user. Their code is kept apart from ours, so that each front end can escape it. */
export type Phrase = readonly PhrasePart[];
export type PhrasePart =
  | string
  | { readonly kind: "strong"; readonly text: string }
  | { readonly kind: "code"; readonly text: string }
  /** Shown as a link that reads "line 12", or "text.ts:12" for another file. Lines count from 0 here. */
  | { readonly kind: "place"; readonly place: Place; readonly line: number };

export type Section =
  | { readonly kind: "paragraph"; readonly phrase: Phrase }
  | { readonly kind: "list"; readonly items: readonly Phrase[] }
  | { readonly kind: "code"; readonly text: string };

const MAX_CODE_LENGTH = 48;

/** The user's code, on one line and cut short. */
export function code(source: ts.Node | string): PhrasePart {
  const whole = typeof source === "string" ? source : source.getText();
  const characters = [
    ...whole
      .slice(0, MAX_CODE_LENGTH * 8)
      .replace(/\s*[\r\n]\s*(?=\.)/g, "")
      .replace(/\s+/g, " "),
  ];
  const isLong = characters.length > MAX_CODE_LENGTH || whole.length > MAX_CODE_LENGTH * 8;
  return { kind: "code", text: isLong ? `${characters.slice(0, MAX_CODE_LENGTH - 1).join("")}…` : characters.join("") };
}

export function strong(text: string): PhrasePart {
  return { kind: "strong", text };
}

export function link(node: ts.Node, span: Span = spanOf(node)): PhrasePart {
  const { fileName, text } = node.getSourceFile();
  return { kind: "place", place: { fileName, ...span }, line: lineOf(text, span.start) };
}

/** As editors count. The compiler would first map all lines of the file, anew after each keystroke. */
export function lineOf(text: string, offset: number): number {
  const lineEnd = /\r\n?|\n/g;
  let line = 0;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) line++;
  return line;
}

export function linkToLoop({ node }: Pick<SourceLoop, "node">): PhrasePart {
  return link(node, keywordSpanOf(node));
}

export function paragraph(...phrase: PhrasePart[]): Section {
  return { kind: "paragraph", phrase };
}

export function list(items: readonly Phrase[]): Section[] {
  return items.length > 0 ? [{ kind: "list", items }] : [];
}

/** "a", "a and b", "a, b and c". */
export function series(parts: readonly PhrasePart[]): PhrasePart[] {
  return parts.flatMap((part, index) => (index === 0 ? [part] : [index === parts.length - 1 ? " and " : ", ", part]));
}

/** For titles and messages, which have no formatting. They name no line, so they stay true when code above them moves. */
export function plainText(phrase: Phrase): string {
  return phrase
    .map((part) =>
      typeof part === "string"
        ? part
        : part.kind === "code"
          ? `'${part.text}'`
          : part.kind === "strong"
            ? part.text
            : "",
    )
    .join("");
}
