import {
  type CodeAction,
  type Command,
  DocumentDiagnosticReportKind,
  type Hover,
  LSPErrorCodes,
  MarkupKind,
  ResponseError,
} from "vscode-languageserver/node";
import { isAskedFor } from "./action-kinds";
import { commandFor, execute } from "./commands";
import { markdownOf, plainTextOf } from "./hover-text";
import { lensesFor, type Refresher } from "./refresher";
import type { Session } from "./session";

/** Answers the standard requests, each from the language of its document. */
export function serveRequests(session: Session, refresher: Refresher): void {
  const { connection, abilities } = session;

  connection.onCodeLens(async ({ textDocument: { uri } }, token) => {
    const lenses = (await session.answer(uri, token, lensesFor)) ?? [];
    refresher.noteLenses(uri, lenses);
    return lenses;
  });

  connection.onHover(({ textDocument, position }, token) =>
    session.answer(textDocument.uri, token, async (inquiry, language): Promise<Hover | undefined> => {
      const hover = await language.hover(inquiry, position);
      if (!hover) return undefined;
      const contents = abilities.showsMarkdown
        ? { kind: MarkupKind.Markdown, value: markdownOf(hover.sections, inquiry.document) }
        : { kind: MarkupKind.PlainText, value: plainTextOf(hover.sections, inquiry.document) };
      return { range: hover.range, contents };
    }),
  );

  connection.onCodeAction(async (params, token): Promise<(CodeAction | Command)[]> => {
    const actions = await session.answer(params.textDocument.uri, token, async (inquiry, language) => {
      const wanted = (await language.actions(inquiry, params)).filter(({ kind = "" }) =>
        isAskedFor(kind, params.context),
      );
      if (abilities.takesActionLiterals) return wanted;
      return abilities.appliesEdits ? wanted.map((action) => commandFor(action, inquiry.document)) : [];
    });
    return actions ?? [];
  });

  connection.languages.diagnostics.on(async ({ textDocument: { uri } }, token) => {
    try {
      await refresher.untilQuiet();
      const items = (await session.answer(uri, token, (inquiry, language) => language.diagnostics(inquiry))) ?? [];
      refresher.notePulled(uri, items);
      return { kind: DocumentDiagnosticReportKind.Full, items };
    } catch (error) {
      if (token.isCancellationRequested) throw error;
      return new ResponseError(LSPErrorCodes.ServerCancelled, "The document has changed.", { retriggerRequest: true });
    }
  });

  connection.onExecuteCommand((params, token) => execute(session, params, token));
}
