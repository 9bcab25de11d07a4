import type { SkippedFile } from "../../shared/check";
import { Workspace } from "../workspace/workspace";
import { causeOf } from "./errors";
import { displayPath } from "./files";
import { type OnProgress, printProblem } from "./terminal";

/** Visits the files one by one. A file that cannot be used is skipped, with its cause, and the others go on. */
export async function sweep(
  fileNames: readonly string[],
  onProgress: OnProgress,
  visit: (fileName: string, workspace: Workspace) => Promise<void>,
  unsaved: ReadonlyMap<string, string> = new Map(),
): Promise<SkippedFile[]> {
  const warn = (message: string): void => printProblem("warning", message);
  const workspace = new Workspace({ onProblem: warn, onLog: (message) => message.split("\n").forEach(warn) });
  workspace.expect(fileNames);
  for (const [fileName, text] of unsaved) workspace.update({ fileName, text });

  const skipped: SkippedFile[] = [];
  try {
    for (const [index, fileName] of fileNames.entries()) {
      onProgress(index, fileNames.length);
      try {
        await visit(fileName, workspace);
      } catch (error) {
        const reason = causeOf(error);
        if (reason === undefined) throw error;
        skipped.push({ file: displayPath(fileName), reason });
      }
    }
  } finally {
    await workspace.dispose();
  }
  return skipped;
}
