import { readFileSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Payoff } from "../../shared/payoff";
import type { Source, Survey } from "../workspace/answers";
import { decode } from "../workspace/files/encoding";
import type { Profile } from "../workspace/profiles/profile";
import { Workspace } from "../workspace/workspace";
import { SurveyCache } from "./cache/survey-cache";
import { displayPath } from "./files";
import { Lines } from "./lines";
import { type OnProgress, printProblem } from "./terminal";

export interface SurveyOptions {
  readonly minPayoff: Payoff;
  /** Whether to use the surveys of an earlier run, and to keep these for the next. */
  readonly cache?: boolean;
  readonly loadedProfile?: Profile;
}

export interface Surveyed extends Source {
  readonly survey: Survey;
}

/** Surveys many files, one project after another, so that each is loaded once. */
export class Surveyor {
  readonly workspace: Workspace;
  private readonly cache: SurveyCache | undefined;
  private readonly problems = new Set<string>();

  /** `unsaved` holds the texts, by absolute path, that stand in for what is on the disk. */
  constructor(
    private readonly fileNames: readonly string[],
    private readonly options: SurveyOptions,
    private readonly unsaved: ReadonlyMap<string, string> = new Map(),
  ) {
    const usesCache = options.cache && unsaved.size === 0 && !options.loadedProfile;
    const onLog = (message: string): void => message.split("\n").forEach((line) => printProblem("warning", line));
    this.workspace = new Workspace({ onProblem: this.onProblem, onLog }, { recordsInputs: usesCache });
    this.workspace.profile = options.loadedProfile;
    this.workspace.expect(fileNames);
    for (const [fileName, text] of unsaved) this.workspace.update({ fileName, text });
    // Whatever else the workspace is told must be in this key too.
    this.cache = usesCache ? new SurveyCache(this.workspace, [fileNames, options.minPayoff]) : undefined;
  }

  /** In the order of the files. Each has settled. */
  async surveyAll(onProgress: OnProgress): Promise<Promise<Surveyed>[]> {
    const { cache, fileNames } = this;
    cache?.problems.forEach(this.onProblem);
    const groups = cache?.groups ?? (await this.workspace.groupsOf(fileNames));
    const surveys = new Map<string, Promise<Surveyed>>();
    let done = 0;
    const count = (): void => onProgress(done++, fileNames.length);
    for (const group of groups) {
      const pending: Promise<void>[] = [];
      for (const fileName of group) {
        const survey = this.survey(fileName);
        surveys.set(fileName, survey);
        pending.push(survey.then(count, count));
        // This thread parses the next files while the other loads the project and answers.
        await nextTurn();
      }
      await Promise.all(pending);
    }
    await cache?.save(groups, [...this.problems]);
    return fileNames.flatMap((fileName) => surveys.get(fileName) ?? []);
  }

  private async survey(fileName: string): Promise<Surveyed> {
    const source = { fileName, text: this.unsaved.get(fileName) ?? decode(readFileSync(fileName)).text };
    const survey = (await this.cache?.find(source)) ?? (await this.workspace.survey(source, this.options.minPayoff));
    this.cache?.keep(source, survey);
    if (survey.note) {
      const { file, line } = new Lines(displayPath(fileName), source.text).locate(survey.note.span);
      printProblem("warning", `${file}:${line}: ${survey.note.message}`);
    }
    return { ...source, survey };
  }

  private readonly onProblem = (message: string): void => {
    if (!this.problems.has(message)) printProblem("warning", message);
    this.problems.add(message);
  };
}
