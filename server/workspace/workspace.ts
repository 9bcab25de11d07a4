import { isHot } from "../../shared/cpu-share";
import type { Payoff } from "../../shared/payoff";
import type { Status } from "../../shared/status";
import { isIgnoredFile } from "../report/ignore";
import type { Explanation, Fix, FixScope, RoutineReport, Span } from "../report/report";
import {
  CancelledError,
  type HoistAll,
  type Loop,
  type Source,
  type Survey,
  UnavailableError,
  type WorkspaceListener,
} from "./answers";
import { translate } from "./components/formats";
import type { Note } from "./components/translation";
import type { Input } from "./files/inputs";
import { formatEdits } from "./formatting/format-edits";
import type { Edit } from "./incremental/edit";
import { describeError, isStackOverflow, TOO_DEEP } from "./limits";
import { changeBetween } from "./outlines/changes";
import { Document } from "./outlines/document";
import { shapesOf } from "./outlines/loop-shapes";
import type { ShapeBuilder } from "./outlines/regions";
import { compilerPath } from "./paths";
import type { Profile } from "./profiles/profile";
import { findingsWithShares, loopsWithShares } from "./profiles/shares";
import type { Notice, Questions, Topic } from "./threads/messages";
import { type AskOptions, type ThreadOptions, TypedTier } from "./threads/typed-tier";

export { applyEdits } from "../edits/text-edit";
export type { AskOptions };

/** Editors often close one file just before they open its neighbour, so a project outlives its last file this long. */
const LINGER_MS = 3000;
/** After an edit, the outline waits until the answer has been sent, so as not to compete with it for a core. */
const CATCH_UP_MS = 10;

/**
 * All that the front ends can ask. `loops` answers at once; the rest waits for the types, which live in another thread.
 * A question fails with `CancelledError` when its document changes, and with `UnavailableError` when it has no answer.
 */
export class Workspace {
  /** How much has been computed, rather than found in a cache. */
  readonly work = { graphs: 0, typedGraphs: 0, judgements: 0 };
  /** While there is one, loops and findings have its shares, and the hot ones count whatever their payoff. */
  profile: Profile | undefined;
  private readonly documents = new Map<string, Document>();
  private readonly typedTier: TypedTier;
  private expected: readonly string[] = [];
  private tidying: NodeJS.Timeout | undefined;

  constructor(
    private readonly listener: WorkspaceListener,
    options: ThreadOptions = {},
  ) {
    this.typedTier = new TypedTier(listener, () => this.briefing(), options);
  }

  get hasTypeChecker(): boolean {
    return this.typedTier.isRunning;
  }

  /** Opens a document, or gives an open one a new text. The text stands in for the file on the disk. */
  update({ fileName: path, text }: Source): void {
    const fileName = compilerPath(path);
    const document = this.documents.get(fileName);
    if (!document) {
      this.documents.set(fileName, new Document(fileName, text, this.shapeBuilder(fileName)));
      this.typedTier.notify({ kind: "open", fileName, text });
    } else if (document.text !== text) {
      const { start, oldEnd, newEnd } = changeBetween(document.text, text);
      document.setText(text);
      this.typedTier.withdrawAbout(fileName);
      this.typedTier.notify({ kind: "edit", fileName, edit: { start, end: oldEnd, text: text.slice(start, newEnd) } });
    }
  }

  close(path: string): void {
    const fileName = compilerPath(path);
    if (!this.documents.delete(fileName)) return;
    this.typedTier.withdrawAbout(fileName);
    this.typedTier.notify({ kind: "close", fileName });
    clearTimeout(this.tidying);
    this.tidying = setTimeout(() => this.tidy(), LINGER_MS).unref();
  }

  /** Names the files that will be asked about. Those without a tsconfig.json then share one project. */
  expect(paths: readonly string[]): void {
    this.expected = paths.map(compilerPath);
    this.typedTier.notify({ kind: "expect", fileNames: this.expected });
  }

  /** For changes that someone else has noticed. The workspace also watches the disk by itself. */
  recheck(paths: readonly string[]): void {
    this.typedTier.notify({ kind: "disk", paths: paths.map(compilerPath) });
  }

  /** Depths are up to date. What needs types is as the last survey left it. */
  loops(source: Source): Loop[] {
    const loops = isIgnoredFile(source.text) ? [] : this.documentOf(source).loops();
    const shares = this.profile?.sharesIn(source);
    return shares ? loopsWithShares(loops, shares) : loops;
  }

  async survey(source: Source, minPayoff: Payoff, options: AskOptions = {}): Promise<Survey> {
    const document = this.documentOf(source);
    const shares = this.profile?.sharesIn(source);
    const report = await this.ask(document, wholeOf(source), "report", shares ? "low" : minPayoff, options);
    const note = noteOn(source);
    if (!report) return { loops: [], findings: [], failures: 0, ...(note && { note }) };
    if (document.text !== source.text) throw new CancelledError();
    for (const task of ["typedGraphs", "judgements"] as const) this.work[task] += report.work[task];
    document.learn(report.loops);
    const { findings, failures, dependencies } = report;
    return {
      loops: shares ? loopsWithShares(document.loops(), shares) : document.loops(),
      findings: shares ? findingsWithShares(findings, shares, minPayoff) : findings,
      failures,
      ...(note && { note }),
      ...(dependencies && { dependencies }),
    };
  }

  /** About the one function whose graph is shown for `offset`. In a large file that is far quicker than a survey. */
  async reportAt(
    source: Source,
    offset: number | undefined,
    minPayoff: Payoff,
    options: AskOptions = {},
  ): Promise<RoutineReport> {
    const report = await this.ask(this.documentOf(source), wholeOf(source), "reportAt", { offset, minPayoff }, options);
    return report ?? { loops: [], findings: [] };
  }

  explain(source: Source, offset: number, options: AskOptions = {}): Promise<Explanation | undefined> {
    return this.ask(this.documentOf(source), { start: offset, end: offset }, "explain", offset, options);
  }

  async fixesAt(source: Source, span: Span, options: AskOptions = {}): Promise<Fix[]> {
    const fixes = await this.ask(this.documentOf(source), span, "fixesAt", span, options);
    return Promise.all((fixes ?? []).map((fix) => formatted(source, fix)));
  }

  async hoistAll(source: Source, scope: FixScope, options: AskOptions = {}): Promise<HoistAll> {
    const { findings = [] } = this.profile?.sharesIn(source) ? await this.survey(source, scope.minPayoff, options) : {};
    const hot = findings.flatMap(({ span, cpuShare }) => (isHot(cpuShare) ? span.start : []));
    const result = await this.ask(this.documentOf(source), wholeOf(source), "hoistAll", { ...scope, hot }, options);
    return result ? formatted(source, result) : { count: 0, assumptions: [], edits: [] };
  }

  async status(source: Source, options: AskOptions = {}): Promise<Status> {
    if (isIgnoredFile(source.text))
      return { state: "off", reason: "A comment in this file asks for it to be ignored." };
    try {
      const status = await this.ask(this.documentOf(source), wholeOf(source), "status", undefined, options);
      return status ?? { state: "idle", reason: "This file has no loop, so its types are not needed." };
    } catch (error) {
      if (!(error instanceof UnavailableError)) throw error;
      return { state: "missing", reason: `This file cannot be analyzed: ${error.message}.` };
    }
  }

  /** The errors that the file would have with the text `edited`, and does not have now. */
  newCompileErrors({ fileName, text }: Source, edited: string): Promise<string[]> {
    return this.typedTier.ask(
      { topic: "newCompileErrors", fileName: compilerPath(fileName), text, argument: edited },
      {},
    );
  }

  /** Whether anything that answers about the file may rest on has been saved since it was read. It is then read again. */
  hasDiskChanged(fileName: string): Promise<boolean> {
    return this.typedTier.ask({ topic: "hasDiskChanged", fileName: compilerPath(fileName), argument: undefined }, {});
  }

  /** The files in the order in which to survey them. Those of one group mostly share a project. */
  async groupsOf(paths: readonly string[]): Promise<string[][]> {
    const groups = await this.typedTier.ask({ topic: "groups", fileName: "", argument: paths.map(compilerPath) }, {});
    return groups.map((positions) => positions.map((position) => paths[position]));
  }

  /**
   * The edits that have led from the `earlier` texts to the present ones, in the project of the file at `path`.
   * Undefined unless each is in one function, and leaves its interface fingerprint alone.
   */
  editsSince(earlier: readonly Source[], path: string): Promise<readonly Edit[] | undefined> {
    const argument = earlier.map(({ fileName, text }) => ({ fileName: compilerPath(fileName), text }));
    return this.typedTier.ask({ topic: "editsSince", fileName: compilerPath(path), argument }, {});
  }

  /** With the option `recordsInputs`, all that the answers so far have read. Undefined if a crash has lost some of it. */
  async inputs(): Promise<[Input, string][] | undefined> {
    if (this.typedTier.hasCrashed) return undefined;
    return this.typedTier.ask({ topic: "inputs", fileName: "", argument: undefined }, {});
  }

  async dispose(): Promise<void> {
    clearTimeout(this.tidying);
    await this.typedTier.stop();
  }

  /** Undefined, without a look at the types, when there is no loop at `span`, nor work that one elsewhere may repeat. */
  private async ask<T extends Topic>(
    document: Document,
    span: Span,
    topic: T,
    argument: Questions[T]["takes"],
    options: AskOptions,
  ): Promise<Questions[T]["gives"] | undefined> {
    const { fileName, text } = document;
    if (isIgnoredFile(text)) return undefined;
    const isOpen = this.documents.get(fileName) === document;
    // Both threads have to parse a new file, and need not take turns.
    if (isOpen && document.expectsLoops) this.typedTier.prepare(fileName);
    if (!document.hadLoopAt(span) && !document.hasLoopAt(span) && !document.mayRepeatWorkAt(span)) return undefined;
    const question = { topic, fileName, text: isOpen ? undefined : text, argument };
    const answer = await this.typedTier.ask(question, options);
    if (isOpen) setTimeout(() => document.text === text && document.catchUp(), CATCH_UP_MS).unref();
    return answer;
  }

  private documentOf(source: Source): Document {
    const fileName = compilerPath(source.fileName);
    const open = this.documents.get(fileName);
    return open?.text === source.text ? open : new Document(fileName, source.text, this.shapeBuilder(fileName));
  }

  private shapeBuilder(fileName: string): ShapeBuilder {
    return (routine, nodes) => {
      this.work.graphs++;
      try {
        return shapesOf(routine, nodes);
      } catch (error) {
        if (isStackOverflow(error)) this.listener.onProblem(`A function in ${fileName} is left out: ${TOO_DEEP}.`);
        else this.listener.onLog(`A function in ${fileName} has no flow graph: ${describeError(error)}`);
        return [];
      }
    };
  }

  private briefing(): Notice[] {
    const opened = [...this.documents.values()].map(({ fileName, text }): Notice => ({ kind: "open", fileName, text }));
    return [{ kind: "expect", fileNames: this.expected }, ...opened];
  }

  private tidy(): void {
    if (this.documents.size === 0 && this.typedTier.isIdle) void this.typedTier.stop();
    else this.typedTier.notify({ kind: "tidy" });
  }
}

async function formatted<T extends Fix | HoistAll>({ fileName, text }: Source, fix: T): Promise<T> {
  return { ...fix, edits: await formatEdits(compilerPath(fileName), text, fix.edits) };
}

function noteOn({ fileName, text }: Source): Note | undefined {
  return isIgnoredFile(text) ? undefined : translate(fileName, text)?.note;
}

function wholeOf({ text }: Source): Span {
  return { start: 0, end: text.length };
}
