import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { CLIENT_COMMANDS } from "../../shared/commands";
import {
  type GraphQuestion,
  LISTING_LANGUAGE,
  LISTING_REQUEST,
  type ListingAnswer,
  type NoAnswer,
  type Position,
} from "../../shared/flow-view";
import { FlowPanel, type Spot } from "./panel";

export function registerFlowView(
  context: vscode.ExtensionContext,
  client: LanguageClient,
  selector: vscode.DocumentSelector,
): void {
  let panel: FlowPanel | undefined;
  const showGraph = async (uri?: unknown, position?: Position): Promise<void> => {
    const spot = typeof uri === "string" && position ? await spotOfLens(client, uri, position) : spotOfCursor(selector);
    if (!spot) return;
    if (panel?.isOpen) panel.show(spot);
    else panel = new FlowPanel(context.extensionUri, client, selector, spot);
  };
  context.subscriptions.push(
    vscode.commands.registerCommand(CLIENT_COMMANDS.showFlowGraph, showGraph),
    vscode.commands.registerCommand(CLIENT_COMMANDS.showFlowListing, () => showListing(client, spotOfCursor(selector))),
    { dispose: () => panel?.close() },
  );
}

async function spotOfLens(client: LanguageClient, uri: string, { line, character }: Position): Promise<Spot> {
  const document = await vscode.workspace.openTextDocument(client.protocol2CodeConverter.asUri(uri));
  return { document, position: new vscode.Position(line, character) };
}

function spotOfCursor(selector: vscode.DocumentSelector): Spot | undefined {
  const editor = vscode.window.activeTextEditor;
  if (editor && vscode.languages.match(selector, editor.document)) {
    return { document: editor.document, position: editor.selection.active };
  }
  void vscode.window.showInformationMessage("Put the cursor in a TypeScript, JavaScript or .flow file first.");
  return undefined;
}

/** In an untitled document, so that the reader can change the graph and see what follows. */
async function showListing(client: LanguageClient, spot: Spot | undefined): Promise<void> {
  if (!spot) return;
  const { code2ProtocolConverter: convert } = client;
  const question: GraphQuestion = {
    uri: convert.asUri(spot.document.uri),
    position: convert.asPosition(spot.position),
  };
  const answer = await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Listing" }, () =>
    client.sendRequest<ListingAnswer | NoAnswer>(LISTING_REQUEST, question),
  );
  if ("message" in answer) return void vscode.window.showInformationMessage(answer.message);
  const document = await vscode.workspace.openTextDocument({ language: LISTING_LANGUAGE, content: answer.listing });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}
