// The request with which the editor keeps its list of a workspace's reports up to date.
import { type CancellationToken, ErrorCodes, ResponseError } from "vscode-languageserver/node";
import type { Location } from "../../shared/check";
import { type Reported, REPORTED_REQUEST } from "../../shared/ranking";
import { member } from "../../shared/settings";
import type { Span } from "../report/report";
import { entriesOf, loopEntriesOf } from "../workspace/entries";
import type { Workspace } from "../workspace/workspace";
import type { Inquiry } from "./language-support";
import type { Refresher } from "./refresher";
import type { Session } from "./session";
import { sourceOf } from "./source-support";

export function serveReported(session: Session, refresher: Refresher, workspace: Workspace): void {
  session.connection.onRequest(
    REPORTED_REQUEST,
    async (question: unknown, token: CancellationToken): Promise<Reported | null> => {
      const uri = member(question, "uri");
      if (typeof uri !== "string") throw new ResponseError(ErrorCodes.InvalidParams, "The request takes a uri.");
      await refresher.untilQuiet();
      if (session.documents.get(uri)?.fileName === undefined) return null;
      return (
        (await session.answer(uri, token, (inquiry) => reportedOf(workspace, inquiry))) ?? { entries: [], loops: [] }
      );
    },
  );
}

async function reportedOf(workspace: Workspace, { document, settings, signal }: Inquiry): Promise<Reported> {
  const survey = await workspace.survey(sourceOf(document), settings.minPayoff, { signal, isBackground: true });
  const locate = (span: Span): Location => {
    const { start, end } = document.rangeOf(span);
    return {
      file: document.uri,
      line: start.line + 1,
      column: start.character + 1,
      endLine: end.line + 1,
      endColumn: end.character + 1,
    };
  };
  return { entries: entriesOf(survey, { locate }, settings), loops: loopEntriesOf(survey, { locate }) };
}
