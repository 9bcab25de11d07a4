import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { CLIENT_COMMANDS, SELECT_NAME_COMMAND, SERVER_COMMANDS } from "../shared/commands";
import type { NewName } from "../shared/requests";
import { SETTINGS_SECTION } from "../shared/settings";
import { openSample } from "./walkthrough/sample";

export function registerCommands(context: vscode.ExtensionContext, client: LanguageClient): void {
  context.subscriptions.push(
    vscode.commands.registerCommand(CLIENT_COMMANDS.toggleCodeLens, toggleCodeLens),
    vscode.commands.registerCommand(CLIENT_COMMANDS.hoistAll, () => hoistAll(client)),
    vscode.commands.registerCommand(CLIENT_COMMANDS.restartServer, () => restartServer(client)),
    vscode.commands.registerCommand(CLIENT_COMMANDS.showLog, () => client.outputChannel.show()),
    vscode.commands.registerCommand(CLIENT_COMMANDS.openSample, openSample),
    vscode.commands.registerCommand(SELECT_NAME_COMMAND, (newName: NewName) => selectName(client, newName)),
  );
}

/** Changes the setting where it is decided: a change to the user's settings would lose to the workspace's. */
async function toggleCodeLens(): Promise<void> {
  const name = "codeLens.enable";
  const settings = vscode.workspace.getConfiguration(SETTINGS_SECTION, vscode.window.activeTextEditor?.document.uri);
  const { workspaceFolderValue, workspaceValue } = settings.inspect(name) ?? {};
  let target = vscode.ConfigurationTarget.Global;
  if (workspaceValue !== undefined) target = vscode.ConfigurationTarget.Workspace;
  if (workspaceFolderValue !== undefined) target = vscode.ConfigurationTarget.WorkspaceFolder;
  await settings.update(name, !settings.get(name), target);
}

async function hoistAll(client: LanguageClient): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (!document) return;
  // The server's commands exist only once it runs.
  await client.start();
  await vscode.commands.executeCommand(
    SERVER_COMMANDS.hoistAllInDocument,
    client.code2ProtocolConverter.asUri(document.uri),
  );
}

function selectName(client: LanguageClient, { uri, name, starts }: NewName): void {
  const editor = vscode.window.activeTextEditor;
  if (!editor || client.code2ProtocolConverter.asUri(editor.document.uri) !== uri) return;
  const selections = starts.map(
    ({ line, character }) => new vscode.Selection(line, character, line, character + name.length),
  );
  // The user may have typed since, or left the fix out in its preview.
  if (selections.some((selection) => editor.document.getText(selection) !== name)) return;
  editor.selections = selections;
  editor.revealRange(selections[0]);
}

async function restartServer(client: LanguageClient): Promise<void> {
  client.info("Restarting the server.");
  // A server that hangs, which is why people restart it, fails to stop in time. It is then killed.
  if (client.isRunning()) await client.stop().catch((error: unknown) => client.warn("It did not stop.", error, false));
  await client.start();
}
