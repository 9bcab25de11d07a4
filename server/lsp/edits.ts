import type { SnippetTextEdit, WorkspaceEdit } from "vscode-languageserver/node";
import type { TextEdit } from "../report/report";
import type { Abilities } from "./abilities";
import type { OpenDocument } from "./open-document";

type EditAbilities = Pick<Abilities, "takesVersionedEdits" | "takesSnippets">;

/** The edits in the best form that the client takes. With a version, it refuses them once the text has changed. */
export function workspaceEditOf(document: OpenDocument, edits: readonly TextEdit[], can: EditAbilities): WorkspaceEdit {
  const { uri, version } = document;
  const plain = edits.map((edit) => ({ range: document.rangeOf(edit), newText: edit.text }));
  if (!can.takesVersionedEdits) return { changes: { [uri]: plain } };
  const snippets = can.takesSnippets ? snippetEditsOf(document, edits) : undefined;
  return { documentChanges: [{ textDocument: { uri, version }, edits: snippets ?? plain }] };
}

/** Edits that leave the new name selected, ready to retype. Undefined if a snippet could not keep the text as it is. */
function snippetEditsOf(document: OpenDocument, edits: readonly TextEdit[]): SnippetTextEdit[] | undefined {
  if (!edits.some(({ newNames }) => newNames?.length)) return undefined;
  const snippets: SnippetTextEdit[] = [];
  for (const edit of edits) {
    const range = document.rangeOf(edit);
    const lineStart = document.text.slice(edit.start - range.start.character, edit.start);
    const value = withoutIndentation(snippetOf(edit), /^[ \t]*/.exec(lineStart)?.[0] ?? "");
    if (value === undefined) return undefined;
    snippets.push({ range, snippet: { kind: "snippet", value } });
  }
  return snippets;
}

function snippetOf({ text, newNames = [] }: TextEdit): string {
  const escaped = (start: number, end?: number): string => text.slice(start, end).replace(/[$}\\]/g, "\\$&");
  let snippet = "";
  let copied = 0;
  for (const { start, end } of newNames.toSorted((a, b) => a.start - b.start)) {
    snippet += `${escaped(copied, start)}\${1:${escaped(start, end)}}`;
    copied = end;
  }
  return snippet + escaped(copied);
}

/**
 * The editor puts `indentation` in front of each further line of a snippet, and converts between tabs and spaces there.
 * That would spoil a line that has less of it, and a string that spans lines.
 */
function withoutIndentation(snippet: string, indentation: string): string | undefined {
  const [first, ...rest] = snippet.split(/(?<=\n|\r(?!\n))/);
  if (!/[\r\n]/.test(snippet)) return snippet;
  if (/[\r\n]$/.test(snippet)) rest.push("");
  const mayBreakString = [first, ...rest].some((line) => /\\\s*$/.test(line) || hasOpenQuote(line));
  if (mayBreakString || !rest.every((line) => line.startsWith(indentation))) return undefined;
  return first + rest.map((line) => line.slice(indentation.length)).join("");
}

/** Errs towards true: only quotes that plainly close on the same line are passed over. */
function hasOpenQuote(line: string): boolean {
  return /["'`]/.test(line.replace(/"[^"\\]*"|'[^'\\]*'|`(?:[^`\\]|\\\$\{[^`\\]*\\\})*`/g, ""));
}
