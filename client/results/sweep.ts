// Runs `check` on the folders of the workspace, each in a process of its own.
import { fork } from "node:child_process";
import { relative, sep } from "node:path";
import * as vscode from "vscode";
import type { CheckOptions } from "../../shared/check";
import { isWithin, realPathOf } from "../../shared/paths";
import { readSettings, SETTINGS_SECTION } from "../../shared/settings";
import type { SweepMessage, SweepRequest, SweepResult } from "../../shared/sweep";
import { locationOf, type Report, reportsIn } from "./reports";

export const COSTLIEST_LOOPS = 20;

interface Target {
  readonly folder: vscode.Uri;
  readonly options: CheckOptions;
}

interface Job {
  /** The paths of the CPU profiles that are loaded. */
  readonly profile: readonly string[];
  readonly script: string;
  readonly log: vscode.LogOutputChannel;
  readonly progress: vscode.Progress<{ message: string; increment: number }>;
  readonly token: vscode.CancellationToken;
}

export interface Sweep {
  /** How many were analysed. */
  readonly files: number;
  readonly reportsByUri: ReadonlyMap<string, readonly Report[]>;
  readonly skipped: readonly { uri: vscode.Uri; reason: string }[];
}

/** The folders that are switched on. A file belongs to the innermost folder around it, whose settings alone count. */
export function targetsOf(folders: readonly vscode.WorkspaceFolder[], complain: (problem: string) => void): Target[] {
  const paths = folders.map(({ uri }) => realPathOf(uri.fsPath));
  return folders.flatMap(({ uri }, index): Target[] => {
    const path = paths[index];
    const { enable, minPayoff, exclude } = readSettings(
      vscode.workspace.getConfiguration(undefined, uri).get(SETTINGS_SECTION),
      complain,
    );
    if (!enable || paths.indexOf(path) < index) return [];
    const inner = paths
      .filter((other) => other !== path && isWithin(path, other))
      .map((other) => patternFor(relative(path, other)));
    return [{ folder: uri, options: { minPayoff, exclude: [...exclude, ...inner], costliest: COSTLIEST_LOOPS } }];
  });
}

/** Matches a relative path and nothing else. */
function patternFor(path: string): string {
  return `./${path.replaceAll(sep, "/").replace(/[*?()[\]{}!+@|]/g, "\\$&")}`;
}

/** Undefined when the user cancels. */
export async function sweep(targets: readonly Target[], job: Job): Promise<Sweep | undefined> {
  let files = 0;
  const reportsByUri = new Map<string, Report[]>();
  const skipped: Sweep["skipped"][number][] = [];
  for (const target of targets) {
    const result = await check(target, 100 / targets.length, job);
    if (!result) return undefined;
    files += result.files;
    skipped.push(
      ...result.skipped.map(({ file, reason }) => ({ uri: vscode.Uri.joinPath(target.folder, file), reason })),
    );
    for (const report of reportsIn(result)) {
      const uri = vscode.Uri.joinPath(target.folder, locationOf(report).file).toString();
      reportsByUri.set(uri, [...(reportsByUri.get(uri) ?? []), report]);
    }
  }
  return { files, reportsByUri, skipped };
}

/** `share` is the percentage of the progress bar that this folder fills. */
function check({ folder, options }: Target, share: number, job: Job): Promise<SweepResult | undefined> {
  const { profile, script, log, progress, token } = job;
  const child = fork(script, { cwd: folder.fsPath, execArgv: [], stdio: ["ignore", "ignore", "pipe", "ipc"] });
  child.stderr?.setEncoding("utf8").on("data", (text: string) => log.warn(text.trimEnd()));

  return new Promise<SweepResult | undefined>((resolve, reject) => {
    token.onCancellationRequested(() => resolve(undefined));
    child.on("error", reject);
    child.on("exit", () => reject(new Error("The analysis ended early. The Loop Insight log may say why.")));
    child.on("message", (message: SweepMessage) => {
      if (message.kind === "result") resolve(message.result);
      else if (message.kind === "error") reject(new Error(message.message));
      else
        progress.report({ message: `file ${message.done + 1} of ${message.total}`, increment: share / message.total });
    });
    child.send({ options: { ...options, profile }, unsaved: unsavedTexts() } satisfies SweepRequest);
  }).finally(() => child.kill());
}

function unsavedTexts(): SweepRequest["unsaved"] {
  const dirty = vscode.workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && uri.scheme === "file");
  return Object.fromEntries(dirty.map((document) => [document.fileName, document.getText()]));
}
