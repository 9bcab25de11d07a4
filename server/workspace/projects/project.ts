import type ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import { Insight } from "../../report/insight";
import type { Explanation, Fix, FixScope, HoistRound, RoutineReport, Span } from "../../report/report";
import type { Routine } from "../../syntax/routines";
import { CancelledError } from "../answers";
import { Caches } from "../incremental/caches";
import type { Edit } from "../incremental/edit";
import { Revision, snapshotOf } from "../incremental/revision";
import { describeError } from "../limits";
import type { FileReport, FromWorker } from "../threads/messages";
import { Compilation, type Recipe } from "./compilation";
import type { Store } from "./compiler-host";
import { reportOfFile } from "./file-report";

/** One file in the present program of its project. */
export interface Analysis {
  readonly program: Compilation;
  readonly file: ts.SourceFile;
  /** Those that led to the program from the one before. Undefined unless they all kept their fingerprints. */
  readonly lastEdits: readonly Edit[] | undefined;
  report(minPayoff: Payoff): FileReport;
  /** For a text that will not be asked about again. */
  reportOnce(minPayoff: Payoff): FileReport;
  explain(offset: number): Explanation | undefined;
  fixesAt(span: Span): Fix[];
  hoistRound(scope: FixScope): HoistRound;
  reportOn(routine: Routine, minPayoff: Payoff): RoutineReport;
}

/** The line to the workspace. */
export interface Link {
  readonly send: (message: FromWorker) => void;
  /** Throws `CancelledError` if the question in hand is withdrawn, or a more urgent one waits. */
  readonly giveWay: () => void;
}

interface State {
  readonly program: Compilation;
  insight: Insight;
  readonly layoutVersion: number;
  textVersion: number;
}

/** An `Insight` keeps every graph that it has built: 300 MB for the compiler's own bundle. So it is replaced on the way. */
const JUDGEMENTS_PER_INSIGHT = 100;

export class Project {
  private state: State | undefined;
  private readonly caches = new Caches();

  constructor(
    private readonly name: string,
    private readonly store: Store,
    private readonly link: Link,
  ) {}

  /** As of the last question. */
  get program(): Compilation | undefined {
    return this.state?.program;
  }

  /** Undefined if the program does not have the file, or has it only as a guest. */
  analysisOf(fileName: string, recipe: Recipe): Analysis | undefined {
    const state = this.upToDate(recipe);
    const { program } = state;
    const file = program.getSourceFile(fileName);
    // The compiler may have the file under another spelling, or take it for a copy of another. Edits would then miss.
    if (!file || file.text !== this.store.translations.codeOf(fileName)) return undefined;
    if (program.guests.fileNames.has(fileName)) return undefined;
    this.store.translations.fenceIn(file);
    const { graphs, reports, lastEdits } = this.caches;
    const project = recipe.config?.path ?? recipe.rootNames[0];
    const nextInsight = (done: number): Insight => {
      this.link.giveWay();
      if ((done + 1) % JUDGEMENTS_PER_INSIGHT === 0) state.insight = this.newInsight(program);
      return state.insight;
    };
    return {
      program,
      file,
      lastEdits,
      report: (minPayoff) => reportOfFile(file, minPayoff, { nextInsight, graphs, project, reports }),
      reportOnce: (minPayoff) => reportOfFile(file, minPayoff, { nextInsight, graphs, project }),
      reportOn: (routine, minPayoff) => state.insight.report(routine, minPayoff),
      explain: (offset) => state.insight.explain(file, offset),
      fixesAt: (span) => state.insight.fixesAt(file, span),
      hoistRound: (scope) => state.insight.hoistRound(file, scope),
    };
  }

  forgetClosedFiles(): void {
    this.caches.reports.retain(this.store.disk.openFiles);
  }

  private upToDate(recipe: Recipe): State {
    const { state } = this;
    const { disk, trees, translations } = this.store;
    const anew = (earlier?: Compilation): State => this.enter(() => this.rebuilt(recipe, earlier));
    if (state?.layoutVersion !== disk.layoutVersion || !isSameRecipe(state.program.recipe, recipe)) return anew();
    if (state.textVersion === disk.textVersion) return state;
    state.textVersion = disk.textVersion;
    const { program } = state;
    if ([...program.leftOut].some(([fileName, text]) => text !== translations.codeOf(fileName))) return anew();
    const files = program.getSourceFiles();
    if (files.some((file) => trees.isUsedUp(file)) || program.guests.areStale) return anew(program);
    const changed = files.filter((file) => file.text !== translations.codeOf(file.fileName));
    return changed.length === 0 ? state : this.enter(() => this.successorOf(program, changed));
  }

  private rebuilt(recipe: Recipe, earlier: Compilation | undefined): Compilation {
    this.caches.clear();
    return Compilation.of(recipe, this.store, earlier);
  }

  private successorOf(program: Compilation, changed: readonly ts.SourceFile[]): Compilation {
    const { translations, trees } = this.store;
    const snapshots = changed.map((file) => snapshotOf(file, translations.codeOf(file.fileName) ?? "", program));
    const revisions = snapshots.flatMap((snapshot) => {
      const text = translations.codeOf(snapshot.file.fileName);
      const after = text === undefined ? undefined : trees.revise(snapshot.file, text, program.getCompilerOptions());
      return after ? new Revision(snapshot, after) : [];
    });
    if (revisions.length < changed.length) return this.rebuilt(program.recipe, program);
    const next = program.after(revisions);
    if (next.hasSameFilesAs(program)) this.caches.follow(revisions, next);
    else this.caches.clear();
    return next;
  }

  private enter(build: () => Compilation): State {
    const isFirst = !this.state;
    this.state = undefined;
    if (isFirst) this.link.send({ kind: "loading", projectName: this.name });
    try {
      const program = build();
      const { layoutVersion, textVersion } = this.store.disk;
      return (this.state = { program, insight: this.newInsight(program), layoutVersion, textVersion });
    } finally {
      if (isFirst) this.link.send({ kind: "loaded" });
    }
  }

  private newInsight(program: Compilation): Insight {
    const giveWay = (): void => {
      try {
        this.link.giveWay();
      } catch (error) {
        // The insight stops halfway. The checker does not, and the summary cache has only what was finished.
        if (this.state) this.state.insight = this.newInsight(program);
        throw error;
      }
    };
    const { summaryCache, graphs } = this.caches;
    return new Insight(program, { onError: this.onError, summaryCache, graphs, giveWay });
  }

  private readonly onError = (error: unknown, routine: Routine): void => {
    if (error instanceof CancelledError) throw error;
    const file = routine.getSourceFile();
    const place = `${file.fileName}:${file.getLineAndCharacterOfPosition(routine.getStart()).line + 1}`;
    this.link.send({
      kind: "log",
      message: `The analysis of the function at ${place} failed: ${describeError(error)}`,
    });
  };
}

function isSameRecipe(a: Recipe, b: Recipe): boolean {
  return a.options === b.options && (a.rootNames === b.rootNames || a.rootNames.join("\n") === b.rootNames.join("\n"));
}
