import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { CLIENT_COMMANDS } from "../../shared/commands";
import type { Profiles } from "../profiles";
import { LiveList } from "./live-list";
import { sweep, targetsOf } from "./sweep";
import { ResultsView } from "./view";

export function registerAnalyzeWorkspace(
  context: vscode.ExtensionContext,
  client: LanguageClient,
  log: vscode.LogOutputChannel,
  profiles: Profiles,
): void {
  const script = context.asAbsolutePath("dist/sweep.js");
  const view = new ResultsView();
  let running: Promise<void> | undefined;

  const analyze = async (): Promise<void> => {
    const folders = vscode.workspace.workspaceFolders?.filter(({ uri }) => uri.scheme === "file") ?? [];
    const targets = targetsOf(folders, (problem) => log.warn(problem));
    if (targets.length === 0) {
      const why =
        folders.length > 0
          ? "Loop Insight is off here: set loopInsight.enable to analyze this workspace."
          : "Open a folder for Loop Insight to analyze.";
      return void vscode.window.showInformationMessage(why);
    }
    const result = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title: "Analyzing loops", cancellable: true },
      (progress, token) => sweep(targets, { profile: profiles.paths, script, log, progress, token }),
    );
    if (result) await view.show(new LiveList(client, result.reportsByUri), result);
  };
  context.subscriptions.push(
    view,
    // The list is ordered by the profile.
    profiles.onDidChange(() => view.isShown && vscode.commands.executeCommand(CLIENT_COMMANDS.analyzeWorkspace)),
    vscode.commands.registerCommand(CLIENT_COMMANDS.analyzeWorkspace, () => {
      return (running ??= analyze().finally(() => (running = undefined)));
    }),
  );
}
