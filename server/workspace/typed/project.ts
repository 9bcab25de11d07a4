import type ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import type { Routine } from "../../flow/routines";
import { Insight } from "../../report/insight";
import type { Explanation, Fix, HoistRound, RoutineReport, Span } from "../../report/report";
import { CancelledError } from "../answers";
import { describeError } from "../limits";
import type { FileReport, FromWorker } from "../messages";
import { Caches } from "./caches";
import { Compilation, type Recipe } from "./compilation";
import type { Store } from "./compiler-host";
import { Revision, snapshotOf } from "./revision";

/** One file in the present program of its project. */
export interface Analysis {
  readonly program: Compilation;
  readonly file: ts.SourceFile;
  report(minPayoff: Payoff): FileReport;
  explain(offset: number): Explanation | undefined;
  fixesAt(span: Span): Fix[];
  hoistRound(minPayoff: Payoff): HoistRound;
  reportOn(host: Routine, minPayoff: Payoff): RoutineReport;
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

/** The next program, with the caches if they hold for it. */
type Succession = readonly [program: Compilation, caches?: Caches];

/** An `Insight` keeps every graph that it has built: 300 MB for the compiler's own bundle. So it is replaced on the way. */
const JUDGEMENTS_PER_INSIGHT = 100;

export class Project {
  private state: State | undefined;
  private caches = new Caches();

  constructor(
    private readonly name: string,
    private readonly store: Store,
    private readonly link: Link,
  ) {}

  /** As of the last question. */
  get program(): Compilation | undefined {
    return this.state?.program;
  }

  /** Undefined if the program does not have the file. */
  analysisOf(fileName: string, recipe: Recipe): Analysis | undefined {
    const state = this.upToDate(recipe);
    const { program } = state;
    const file = program.getSourceFile(fileName);
    // The compiler may have the file under another spelling, or take it for a copy of another. Edits would then miss.
    if (!file || file.text !== this.store.disk.readFile(fileName)) return undefined;
    const insightFor = (judged: number): Insight => {
      if ((judged + 1) % JUDGEMENTS_PER_INSIGHT === 0) state.insight = this.newInsight(program);
      return state.insight;
    };
    return {
      program,
      file,
      report: (minPayoff) => this.caches.reports.reportOf(file, insightFor, minPayoff, this.link.giveWay),
      reportOn: (host, minPayoff) => state.insight.report(host, minPayoff).report,
      explain: (offset) => state.insight.explain(file, offset),
      fixesAt: (span) => state.insight.fixesAt(file, span),
      hoistRound: (minPayoff) => state.insight.hoistRound(file, minPayoff),
    };
  }

  private upToDate(recipe: Recipe): State {
    const { state, store } = this;
    const { disk, trees } = store;
    const anew = (earlier?: Compilation): State => this.enter(() => [Compilation.of(recipe, store, earlier)]);
    if (state?.layoutVersion !== disk.layoutVersion || !isSameRecipe(state.program.recipe, recipe)) return anew();
    if (state.textVersion === disk.textVersion) return state;
    state.textVersion = disk.textVersion;
    const { program } = state;
    if ([...program.leftOut].some(([fileName, text]) => text !== disk.readFile(fileName))) return anew();
    const files = program.getSourceFiles();
    if (files.some((file) => trees.isUsedUp(file))) return anew(program);
    const changed = files.filter((file) => file.text !== disk.readFile(file.fileName));
    return changed.length === 0 ? state : this.enter(() => this.successorOf(program, changed));
  }

  private successorOf(program: Compilation, changed: readonly ts.SourceFile[]): Succession {
    const { disk, trees } = this.store;
    const snapshots = changed.map((file) => snapshotOf(file, disk.readFile(file.fileName) ?? "", program));
    const revisions = snapshots.flatMap((snapshot) => {
      const text = disk.readFile(snapshot.file.fileName);
      const after = text === undefined ? undefined : trees.revise(snapshot.file, text, program.getCompilerOptions());
      return after ? new Revision(snapshot, after) : [];
    });
    if (revisions.length < changed.length) return [Compilation.of(program.recipe, this.store, program)];
    const next = program.after(revisions);
    return next.hasSameFilesAs(program) && this.caches.follow(revisions, next) ? [next, this.caches] : [next];
  }

  private enter(build: () => Succession): State {
    const isFirst = !this.state;
    this.state = undefined;
    if (isFirst) this.link.send({ kind: "loading", projectName: this.name });
    try {
      const [program, caches = new Caches()] = build();
      const { layoutVersion, textVersion } = this.store.disk;
      this.caches = caches;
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
        // The insight stops halfway. The checker does not, and the heritage has only what was finished.
        if (this.state) this.state.insight = this.newInsight(program);
        throw error;
      }
    };
    return new Insight(program, { onError: this.onError, heritage: this.caches.heritage, giveWay });
  }

  private readonly onError = (error: unknown, routine: Routine): void => {
    if (error instanceof CancelledError) throw error;
    const file = routine.getSourceFile();
    const place = `${file.fileName}:${file.getLineAndCharacterOfPosition(routine.getStart()).line + 1}`;
    this.caches.reports.noteFailure();
    this.link.send({
      kind: "log",
      message: `The analysis of the function at ${place} failed: ${describeError(error)}`,
    });
  };
}

function isSameRecipe(a: Recipe, b: Recipe): boolean {
  return a.options === b.options && (a.rootNames === b.rootNames || a.rootNames.join("\n") === b.rootNames.join("\n"));
}
