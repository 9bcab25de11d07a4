import {
  type CancellationToken,
  type CodeAction,
  type Command,
  ErrorCodes,
  type ExecuteCommandParams,
  MessageType,
  Position,
  Range,
  ResponseError,
  WorkspaceEdit,
} from "vscode-languageserver/node";
import { HOIST_ALL_KIND, SERVER_COMMANDS } from "../../shared/commands";
import { plainTextOf } from "./hover-text";
import type { OpenDocument } from "./open-document";
import type { Session } from "./session";

export async function execute(session: Session, params: ExecuteCommandParams, token: CancellationToken): Promise<void> {
  const [uri, first, second]: unknown[] = params.arguments ?? [];
  const refuse = (what: string): never => {
    throw new ResponseError(ErrorCodes.InvalidParams, `${params.command} ${what}.`);
  };
  if (typeof uri !== "string") return refuse("takes the URI of a document as its first argument");
  switch (params.command) {
    case SERVER_COMMANDS.explainLoop:
      return Position.is(first) ? explain(session, uri, first, token) : refuse("takes a position after the URI");
    case SERVER_COMMANDS.hoistAllInDocument:
      return hoistAll(session, uri, token);
    case SERVER_COMMANDS.applyFix:
      if (typeof first !== "number" || !WorkspaceEdit.is(second)) return refuse("takes a version and an edit");
      return apply(session, { uri, version: first }, second);
    default:
      return refuse("is not a command of this server");
  }
}

/** The form of an action for clients that know only commands. */
export function commandFor({ title, edit, command }: CodeAction, { uri, version }: OpenDocument): Command {
  return command && !edit ? command : { title, command: SERVER_COMMANDS.applyFix, arguments: [uri, version, edit] };
}

async function explain(session: Session, uri: string, position: Position, token: CancellationToken): Promise<void> {
  const text = await session.answer(uri, token, async (inquiry, language) => {
    const hover = await language.hover(inquiry, position);
    return hover && plainTextOf(hover.sections, inquiry.document);
  });
  session.show(text ?? "There is no loop here.");
}

async function hoistAll(session: Session, uri: string, token: CancellationToken): Promise<void> {
  const context = { diagnostics: [], only: [HOIST_ALL_KIND] };
  const found = await session.answer(uri, token, async (inquiry, language) => {
    const { version } = inquiry.document;
    const actions = await language.actions(inquiry, {
      textDocument: { uri },
      range: Range.create(0, 0, 0, 0),
      context,
    });
    return { version, edit: actions.find(({ kind }) => kind === HOIST_ALL_KIND)?.edit };
  });
  if (found?.edit) await apply(session, { uri, version: found.version }, found.edit);
  else session.show(found ? "There is nothing to hoist in this file." : "Loop Insight does not analyze this file.");
}

async function apply(session: Session, target: { uri: string; version: number }, edit: WorkspaceEdit): Promise<void> {
  const fail = (why: string): void => session.show(`Nothing was changed: ${why}.`, MessageType.Warning);
  if (!session.abilities.appliesEdits) return fail("this editor takes no edits from a server");
  if (session.documents.get(target.uri)?.version !== target.version) return fail("the text has been edited since");
  const { applied, failureReason } = await session.connection.workspace.applyEdit({ label: "Hoist", edit });
  if (!applied) fail(failureReason ?? "the editor refused the edit");
}
