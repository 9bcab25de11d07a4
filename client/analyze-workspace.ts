import { fork } from "node:child_process";
import * as vscode from "vscode";
import type { CheckResult, SweepMessage, SweepRequest } from "../shared/check";
import { CLIENT_COMMANDS } from "../shared/commands";
import { readSettings, SETTINGS_SECTION } from "../shared/settings";
import { type FolderResult, ResultsView } from "./results-view";

const COSTLIEST_LOOPS = 20;

interface Job {
  readonly script: string;
  readonly log: vscode.LogOutputChannel;
  readonly progress: vscode.Progress<{ message: string; increment: number }>;
  readonly token: vscode.CancellationToken;
}

export function registerAnalyzeWorkspace(context: vscode.ExtensionContext, log: vscode.LogOutputChannel): void {
  const script = context.asAbsolutePath("dist/sweep.js");
  const view = new ResultsView();
  let running: Promise<void> | undefined;

  const analyze = async (): Promise<void> => {
    const folders = vscode.workspace.workspaceFolders?.filter(({ uri }) => uri.scheme === "file") ?? [];
    if (folders.length === 0) {
      void vscode.window.showInformationMessage("Open a folder for Loop Insight to analyze.");
      return;
    }
    const results = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title: "Analyzing loops", cancellable: true },
      (progress, token) => checkFolders(folders, { script, log, progress, token }),
    );
    if (results) await view.show(results);
  };
  context.subscriptions.push(
    view,
    vscode.commands.registerCommand(CLIENT_COMMANDS.analyzeWorkspace, () => {
      return (running ??= analyze().finally(() => (running = undefined)));
    }),
  );
}

/** Undefined when the user cancels. */
async function checkFolders(folders: readonly vscode.WorkspaceFolder[], job: Job): Promise<FolderResult[] | undefined> {
  const results: FolderResult[] = [];
  for (const folder of folders) {
    const result = await checkFolder(folder, 100 / folders.length, job);
    if (!result) return undefined;
    results.push({ folder, result });
  }
  return results;
}

/** `share` is the percentage of the progress bar that this folder fills. */
function checkFolder(folder: vscode.WorkspaceFolder, share: number, job: Job): Promise<CheckResult | undefined> {
  const { script, log, progress, token } = job;
  const child = fork(script, { cwd: folder.uri.fsPath, execArgv: [], stdio: ["ignore", "ignore", "pipe", "ipc"] });
  child.stderr?.setEncoding("utf8").on("data", (text: string) => log.warn(text.trimEnd()));

  return new Promise<CheckResult | undefined>((resolve, reject) => {
    token.onCancellationRequested(() => resolve(undefined));
    child.on("error", reject);
    child.on("exit", () => reject(new Error("The analysis ended early. The Loop Insight log may say why.")));
    child.on("message", (message: SweepMessage) => {
      if (message.kind === "result") resolve(message.result);
      else if (message.kind === "error") reject(new Error(message.message));
      else
        progress.report({ message: `file ${message.done + 1} of ${message.total}`, increment: share / message.total });
    });
    child.send(requestFor(folder, log));
  }).finally(() => child.kill());
}

function requestFor(folder: vscode.WorkspaceFolder, log: vscode.LogOutputChannel): SweepRequest {
  const section = vscode.workspace.getConfiguration(undefined, folder).get(SETTINGS_SECTION);
  const { minPayoff, exclude } = readSettings(section, (problem) => log.warn(problem));
  const dirty = vscode.workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && uri.scheme === "file");
  return {
    options: { minPayoff, exclude, costliest: COSTLIEST_LOOPS },
    unsaved: Object.fromEntries(dirty.map((document) => [document.fileName, document.getText()])),
  };
}
