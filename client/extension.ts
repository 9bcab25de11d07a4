import * as vscode from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { LISTING_LANGUAGE } from "../shared/flow-view";
import type { InitializationOptions } from "../shared/requests";
import { SETTINGS_SECTION } from "../shared/settings";
import { registerCommands } from "./commands";
import { registerFlowView } from "./flow-view/commands";
import { Profiles } from "./profiles";
import { registerAnalyzeWorkspace } from "./results/command";
import { registerStatusBar } from "./status-bar";

const LANGUAGES = [
  "typescript",
  "typescriptreact",
  "javascript",
  "javascriptreact",
  "vue",
  "svelte",
  "astro",
  LISTING_LANGUAGE,
];

/** Other schemes hold copies of files, such as the old side of a diff, that cannot be edited. */
const SCHEMES = ["file", "untitled"];

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("Loop Insight", { log: true });
  const initializationOptions: InitializationOptions = { showsFlowGraphs: true, showsStatus: true, selectsNames: true };
  const documentSelector = SCHEMES.flatMap((scheme) => LANGUAGES.map((language) => ({ scheme, language })));
  client = new LanguageClient(
    SETTINGS_SECTION,
    "Loop Insight",
    { module: context.asAbsolutePath("dist/loop-insight.js"), transport: TransportKind.stdio },
    {
      documentSelector,
      initializationOptions,
      outputChannel: log,
    },
  );

  context.subscriptions.push(log);
  log.info("Starting the server.");
  registerCommands(context, client);
  const profiles = new Profiles(client);
  context.subscriptions.push(profiles);
  registerAnalyzeWorkspace(context, client, log, profiles);
  registerStatusBar(context, client, documentSelector);
  registerFlowView(context, client, documentSelector);
  await client.start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
