import type { CodeAction, Command, WorkspaceEdit } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { SELECT_NAME_COMMAND } from "../../shared/commands";
import type { NewName } from "../../shared/requests";
import type { Span, TextEdit } from "../report/report";
import { applyEdits } from "../workspace/workspace";
import type { Abilities } from "./abilities";
import type { OpenDocument } from "./open-document";
import { snippetEditsOf } from "./snippets";

/** With a version, the client refuses the edits once the text has changed. */
export function workspaceEditOf(
  document: OpenDocument,
  edits: readonly TextEdit[],
  can: Pick<Abilities, "takesVersionedEdits">,
): WorkspaceEdit {
  const { uri, version } = document;
  const plain = edits.map((edit) => ({ range: document.rangeOf(edit), newText: edit.text }));
  if (!can.takesVersionedEdits) return { changes: { [uri]: plain } };
  return { documentChanges: [{ textDocument: { uri, version }, edits: plain }] };
}

/**
 * The parts of an action that make the edits and leave their new name selected, ready to retype. A snippet does both
 * at one stroke. Where it would not keep the text as it is, the edits are plain, and a command selects the name.
 */
export function editWithNaming(
  document: OpenDocument,
  edits: readonly TextEdit[],
  can: Pick<Abilities, "takesVersionedEdits" | "takesSnippets" | "selectsNames">,
): Pick<CodeAction, "edit" | "command"> {
  const { uri, version } = document;
  const snippets = can.takesSnippets ? snippetEditsOf(document, edits) : undefined;
  if (snippets) return { edit: { documentChanges: [{ textDocument: { uri, version }, edits: snippets }] } };
  const command = can.selectsNames ? selectionOfNewName(document, edits) : undefined;
  return { edit: workspaceEditOf(document, edits, can), ...(command && { command }) };
}

/** Of several new names, the one that comes first. */
function selectionOfNewName({ uri, text }: OpenDocument, edits: readonly TextEdit[]): Command | undefined {
  const spans = newNamesAfter(edits);
  if (spans.length === 0) return undefined;
  const edited = applyEdits(text, edits);
  const lines = TextDocument.create(uri, "", 0, edited);
  const name = edited.slice(spans[0].start, spans[0].end);
  const starts = spans
    .filter(({ start, end }) => edited.slice(start, end) === name)
    .map(({ start }) => lines.positionAt(start));
  return { title: "Name the fix", command: SELECT_NAME_COMMAND, arguments: [{ uri, name, starts } satisfies NewName] };
}

/** Where the new names stand in the edited text. */
function newNamesAfter(edits: readonly TextEdit[]): Span[] {
  const spans: Span[] = [];
  let growth = 0;
  for (const edit of edits) {
    const offset = edit.start + growth;
    spans.push(...(edit.newNames ?? []).map(({ start, end }) => ({ start: offset + start, end: offset + end })));
    growth += edit.text.length - (edit.end - edit.start);
  }
  return spans.sort((a, b) => a.start - b.start);
}
