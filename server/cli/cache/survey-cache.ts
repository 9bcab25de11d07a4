// Keeps surveys from one run to the next, by the rule that the server keeps its reports by: an edit that leaves a
// function's interface fingerprint alone drops those that read its body, and any other change on the disk drops all.
import { readFileSync } from "node:fs";
import { type Source, type Survey, UnavailableError } from "../../workspace/answers";
import { decode } from "../../workspace/files/encoding";
import { digestOf, type Input, type Inputs, observe, pathOf } from "../../workspace/files/inputs";
import { dependenciesAfter, type Edit } from "../../workspace/incremental/edit";
import { languageOf } from "../../workspace/languages";
import type { Workspace } from "../../workspace/workspace";
import { CacheFile } from "./file";

interface Run {
  readonly inputs: Inputs;
  /** The project's own source files among them. The fingerprint before an edit takes the text before it. */
  readonly sources: ReadonlyMap<Input, Buffer>;
  readonly groups: readonly (readonly string[])[];
  readonly problems: readonly string[];
  /** By the name of the file, each with the digest of its text. */
  readonly surveys: ReadonlyMap<string, readonly [string, Survey]>;
}

export class SurveyCache {
  private readonly file: CacheFile<Run>;
  /** Absent if the disk has changed since in any other way than by edits to source files. */
  private readonly last: Run | undefined;
  private readonly edited: ReadonlySet<Input>;
  private readonly editsByProject = new Map<string, Promise<readonly Edit[] | undefined>>();
  private readonly surveys = new Map<string, readonly [string, Survey]>();

  /** `key` is all that the surveys depend on besides the disk, as JSON. */
  constructor(
    private readonly workspace: Workspace,
    key: unknown,
  ) {
    this.file = new CacheFile(key);
    const last = this.file.read();
    const changed = [...(last?.inputs ?? [])].flatMap(([input, digest]) => (observe(input) === digest ? [] : input));
    this.last = changed.every((input) => last?.sources.has(input)) ? last : undefined;
    this.edited = new Set(this.last && changed);
  }

  get groups(): Run["groups"] | undefined {
    return this.last?.groups;
  }

  /** Those that the projects would report if they were loaded. After an edit they are, and speak for themselves. */
  get problems(): readonly string[] {
    return this.last && this.edited.size === 0 ? this.last.problems : [];
  }

  async find(source: Source): Promise<Survey | undefined> {
    const [digest, survey] = this.last?.surveys.get(source.fileName) ?? [];
    if (!survey || digest !== digestOf(source.text)) return undefined;
    const { dependencies } = survey;
    if (!dependencies || this.edited.size === 0) return survey;
    const asked = this.editsByProject.get(dependencies.project) ?? this.editsInProjectOf(source.fileName);
    this.editsByProject.set(dependencies.project, asked);
    const edits = await asked;
    const after = edits && dependenciesAfter(edits, dependencies);
    return after && { ...survey, dependencies: after };
  }

  /** A failure may not happen again, and is logged when it does. */
  keep({ fileName, text }: Source, survey: Survey): void {
    if (survey.failures === 0) this.surveys.set(fileName, [digestOf(text), survey]);
  }

  async save(groups: Run["groups"], problems: readonly string[]): Promise<void> {
    const { last, surveys } = this;
    const isAsBefore = [...surveys].every(([fileName, [, survey]]) => survey === last?.surveys.get(fileName)?.[1]);
    const read = isAsBefore && this.edited.size === 0 ? undefined : await this.workspace.inputs();
    if (!read) return;
    const unchanged = [...(last?.inputs ?? [])].filter(([input]) => !this.edited.has(input));
    const inputs = new Map([...read, ...unchanged]);
    // Another program has written during the run, so some surveys may be about an earlier text than others.
    if (read.some(([input, digest]) => inputs.get(input) !== digest)) return;
    this.file.write({ inputs, sources: sourcesAmong(inputs), groups, problems, surveys });
  }

  /** Undefined unless they all keep their fingerprints. */
  private async editsInProjectOf(fileName: string): Promise<readonly Edit[] | undefined> {
    const sources = [...(this.last?.sources ?? [])].filter(([input]) => this.edited.has(input));
    try {
      const earlier = sources.map(([input, content]) => ({ fileName: pathOf(input), text: decode(content).text }));
      return await this.workspace.editsSince(earlier, fileName);
    } catch (error) {
      if (error instanceof UnavailableError) return undefined;
      throw error;
    }
  }
}

function sourcesAmong(inputs: Inputs): Map<Input, Buffer> {
  const sources = new Map<Input, Buffer>();
  for (const [input, digest] of inputs) {
    const path = pathOf(input);
    if (!input.startsWith("content") || !languageOf(path) || /\/node_modules\/|\.d\.[cm]?ts$/.test(path)) continue;
    try {
      const content = readFileSync(path);
      if (digestOf(content) === digest) sources.set(input, content);
    } catch {
      // Any change to it will drop all.
    }
  }
  return sources;
}
