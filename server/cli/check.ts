import { type CheckOptions, type CheckResult, count } from "../../shared/check";
import { isHot } from "../../shared/cpu-share";
import type { Policy } from "../../shared/policy";
import { costliestFirst, type Entry, type LoopEntry, type Reported } from "../../shared/ranking";
import { mistakesInComments } from "../report/ignore";
import type { Loop } from "../workspace/answers";
import { entriesOf, loopEntriesOf } from "../workspace/entries";
import { blockerIn } from "../workspace/profiles/shares";
import type { Workspace } from "../workspace/workspace";
import { InputError } from "./errors";
import { displayPath } from "./files";
import { Lines } from "./lines";
import { ranked } from "./ranking";
import type { Selected } from "./selection";
import type { Surveyed, SurveyOptions } from "./surveyor";
import { sweep } from "./sweep";
import { type OnProgress, printProblem } from "./terminal";

export interface Checked {
  readonly result: CheckResult;
  /** The same reports, for the editor, which has to order them again after an edit. */
  readonly reported: Reported;
  /** The text of each file that has findings, by `Location.file`. */
  readonly sources: ReadonlyMap<string, Lines>;
  /** The levels of the rules in each of those files. */
  readonly levels: ReadonlyMap<string, Policy["rules"]>;
}

/** `unsaved` holds the texts, by absolute path, that stand in for what is on the disk. */
export async function check(
  fileNames: readonly string[],
  options: Selected & CheckOptions & SurveyOptions,
  onProgress: OnProgress,
  unsaved: ReadonlyMap<string, string> = new Map(),
): Promise<Checked> {
  const levels = new Map<string, Policy["rules"]>();
  const entries: Entry[][] = [];
  const costly: LoopEntry[][] = [];
  const sources = new Map<string, Lines>();

  const visit = async ({ fileName, text, survey }: Surveyed, workspace: Workspace): Promise<void> => {
    const lines = new Lines(displayPath(fileName), text);
    for (const { span, message } of mistakesInComments(text)) {
      printProblem("warning", `${displayPath(fileName)}:${lines.locate(span).line}: ${message}`);
    }
    const policy = options.policyOf({ fileName, text });
    const found = entriesOf(survey, lines, policy, options.assumed);
    if (found.length > 0) levels.set(displayPath(fileName), policy.rules);
    entries.push(found);
    if (found.length > 0) sources.set(displayPath(fileName), lines);
    const shares = workspace.profile?.sharesIn({ fileName, text });
    const blockers = new Map<Loop, string | undefined>();
    for (const loop of survey.loops) {
      const explain = (offset: number): ReturnType<Workspace["explain"]> =>
        workspace.explain({ fileName, text }, offset);
      if (shares && isHot(loop.cpuShare)) blockers.set(loop, await blockerIn(loop, survey.findings, shares, explain));
    }
    costly.push(loopEntriesOf(survey, lines, blockers));
    if (survey.failures > 0) throw new InputError(`the analysis of ${count(survey.failures, "function")} failed`);
  };
  const skipped = await sweep(fileNames, options, onProgress, visit, unsaved);

  // The sort is stable, so equals stay in the order of files and lines.
  const loops = costly
    .flat()
    .sort(costliestFirst)
    .filter(({ loop }, index) => index < (options.costliest ?? 0) || isHot(loop.cpuShare));
  const reported = { entries: entries.flat(), loops };
  const result = {
    files: fileNames.length - skipped.length,
    ...ranked(reported.entries),
    costliestLoops: loops.map(({ loop }) => loop),
    skipped,
  };
  return { result, reported, sources, levels };
}
