// Edits as snippets for VS Code, which applies them all at once and links the placeholders of one number.
import type { SnippetTextEdit } from "vscode-languageserver/node";
import type { TextEdit } from "../report/report";
import type { OpenDocument } from "./open-document";

/** Each new name is a placeholder. Undefined if there is none, or if a snippet might not keep the text as it is. */
export function snippetEditsOf(document: OpenDocument, edits: readonly TextEdit[]): SnippetTextEdit[] | undefined {
  if (!edits.some(({ newNames }) => newNames?.length) || edits.some(mayHaveMultilineString)) return undefined;
  const placeholders: string[] = [];
  const snippets: SnippetTextEdit[] = [];
  for (const edit of edits) {
    const range = document.rangeOf(edit);
    const lineStart = document.text.slice(edit.start - range.start.character, edit.start);
    const value = withoutIndentation(snippetOf(edit, placeholders), /^[ \t]*/.exec(lineStart)?.[0] ?? "");
    if (value === undefined) return undefined;
    snippets.push({ range, snippet: { kind: "snippet", value } });
  }
  return snippets;
}

/** `placeholders` gathers the names, which are numbered in the order in which they are met. */
function snippetOf({ text, newNames = [] }: TextEdit, placeholders: string[]): string {
  const escaped = (start: number, end?: number): string => text.slice(start, end).replace(/[$}\\]/g, "\\$&");
  let snippet = "";
  let copied = 0;
  for (const { start, end } of newNames.toSorted((a, b) => a.start - b.start)) {
    const name = escaped(start, end);
    if (!placeholders.includes(name)) placeholders.push(name);
    snippet += `${escaped(copied, start)}\${${placeholders.indexOf(name) + 1}:${name}}`;
    copied = end;
  }
  return snippet + escaped(copied);
}

/** The editor puts `indentation` in front of each further line of a snippet, so a line with less cannot be written. */
function withoutIndentation(snippet: string, indentation: string): string | undefined {
  const [first, ...rest] = linesOf(snippet);
  if (!rest.every((line) => line.startsWith(indentation))) return undefined;
  return first + rest.map((line) => line.slice(indentation.length)).join("");
}

/**
 * The editor converts between tabs and spaces at the start of a snippet's lines, which would change such a string.
 * This errs towards true: only quotes that plainly close on their line are passed over.
 */
function mayHaveMultilineString({ text }: TextEdit): boolean {
  const lines = linesOf(text);
  const closedString = /(["'`])(?:\\.|(?!\1)[^\\`])*\1/g;
  return lines.length > 1 && lines.some((line) => /["'`]|\\\s*$/.test(line.replace(closedString, "")));
}

/** With their line ends. A text that ends in one has an empty last line. */
function linesOf(text: string): string[] {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  return /[\r\n]$/.test(text) ? [...lines, ""] : lines;
}
