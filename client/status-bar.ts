import * as vscode from "vscode";
import { type LanguageClient, State } from "vscode-languageclient/node";
import { LISTING_LANGUAGE } from "../shared/flow-view";
import { type Status, STATUS_NOTIFICATION, type StatusNotice } from "../shared/status";

const LABELS: Record<Status["state"], string> = {
  loading: "$(loading~spin) Loop Insight: types loading",
  ready: "$(check) Loop Insight: types ready",
  missing: "$(warning) Loop Insight: types missing",
  idle: "Loop Insight: idle",
  off: "$(circle-slash) Loop Insight: off",
};

const LOADING: Status = {
  state: "loading",
  reason: "The project is being read. Findings and fixes wait for its types.",
};
const STOPPED: Status = {
  state: "missing",
  reason: "The server has stopped. Show Log says why, and Restart Server starts it.",
};

/** An item that says how the types of the active file stand. A click lists the extension's commands. */
export function registerStatusBar(
  context: vscode.ExtensionContext,
  client: LanguageClient,
  selector: vscode.DocumentSelector,
): void {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right);
  item.name = "Loop Insight";
  item.command = { title: "Show Commands", command: "workbench.action.quickOpen", arguments: [">Loop Insight: "] };
  const statuses = new Map<string, Status>();
  const uriOf = (document: vscode.TextDocument): string => client.code2ProtocolConverter.asUri(document.uri);

  const update = (): void => {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || document.languageId === LISTING_LANGUAGE || !vscode.languages.match(selector, document))
      return item.hide();
    const { state, reason } = [State.Stopped, State.StartFailed].includes(client.state)
      ? STOPPED
      : (statuses.get(uriOf(document)) ?? LOADING);
    item.text = LABELS[state];
    item.tooltip = reason;
    item.show();
  };
  context.subscriptions.push(
    item,
    client.onNotification(STATUS_NOTIFICATION, (notice: StatusNotice) => {
      statuses.set(notice.uri, notice);
      update();
    }),
    client.onDidChangeState(() => {
      statuses.clear();
      update();
    }),
    vscode.window.onDidChangeActiveTextEditor(update),
    // A change of language closes a document and opens it again.
    vscode.workspace.onDidOpenTextDocument(update),
    vscode.workspace.onDidCloseTextDocument((document) => statuses.delete(uriOf(document))),
  );
}
