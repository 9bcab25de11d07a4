import * as vscode from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import type { InitializationOptions } from "../shared/requests";
import { SETTINGS_SECTION } from "../shared/settings";
import { registerAnalyzeWorkspace } from "./analyze-workspace";
import { registerCommands } from "./commands";

const LANGUAGES = ["typescript", "typescriptreact", "javascript", "javascriptreact", "flow"];

/** Other schemes hold copies of files, such as the old side of a diff, that cannot be edited. */
const SCHEMES = ["file", "untitled"];

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("Loop Insight", { log: true });
  const initializationOptions: InitializationOptions = { showsFlowGraphs: true };
  client = new LanguageClient(
    SETTINGS_SECTION,
    "Loop Insight",
    { module: context.asAbsolutePath("dist/loop-insight.js"), transport: TransportKind.stdio },
    {
      documentSelector: SCHEMES.flatMap((scheme) => LANGUAGES.map((language) => ({ scheme, language }))),
      initializationOptions,
      outputChannel: log,
    },
  );

  context.subscriptions.push(log);
  registerCommands(context, client);
  registerAnalyzeWorkspace(context, log);
  await client.start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
