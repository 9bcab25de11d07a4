import type { SkippedFile } from "../../shared/check";
import type { Workspace } from "../workspace/workspace";
import { causeOf } from "./errors";
import { displayPath } from "./files";
import { type Surveyed, type SurveyOptions, Surveyor } from "./surveyor";
import type { OnProgress } from "./terminal";

/** Surveys the files, and then visits each. One that cannot be used is skipped, with its cause, and the others go on. */
export async function sweep(
  fileNames: readonly string[],
  options: SurveyOptions,
  onProgress: OnProgress,
  visit: (file: Surveyed, workspace: Workspace) => Promise<void> | void,
  unsaved?: ReadonlyMap<string, string>,
): Promise<SkippedFile[]> {
  const surveyor = new Surveyor(fileNames, options, unsaved);
  const skipped: SkippedFile[] = [];
  try {
    for (const [index, surveyed] of (await surveyor.surveyAll(onProgress)).entries()) {
      try {
        await visit(await surveyed, surveyor.workspace);
      } catch (error) {
        const reason = causeOf(error);
        if (reason === undefined) throw error;
        skipped.push({ file: displayPath(fileNames[index]), reason });
      }
    }
  } finally {
    await surveyor.workspace.dispose();
  }
  return skipped;
}
