import ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import { Heritage } from "../../effects/heritage";
import type { Routine } from "../../flow/routines";
import { Insight } from "../../report/insight";
import type { Explanation, Fix, HoistRound, RoutineReport, Span } from "../../report/report";
import { CancelledError } from "../answers";
import { describeError } from "../limits";
import type { FileReport, FromWorker } from "../messages";
import { compilerHostFor, type Store } from "./compiler-host";
import { Faces, type InnerEdit } from "./faces";
import { ReportCache } from "./report-cache";

/** What a program is made from. */
export interface Recipe {
  readonly folder: string;
  readonly rootNames: readonly string[];
  readonly options: ts.CompilerOptions;
  readonly projectReferences?: readonly ts.ProjectReference[];
}

/** One file in the present program of its project. */
export interface Analysis {
  readonly program: ts.Program;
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
  readonly program: ts.Program;
  insight: Insight;
  readonly recipe: Recipe;
  /** The files that could not be parsed or read, with the texts that they had. */
  readonly leftOut: ReadonlyMap<string, string | undefined>;
  readonly layoutVersion: number;
  textVersion: number;
}

/** An `Insight` keeps every graph that it has built: 300 MB for the compiler's own bundle. So it is replaced on the way. */
const JUDGEMENTS_PER_INSIGHT = 100;

export class Project {
  private state: State | undefined;
  private readonly reports = new ReportCache();
  private readonly faces = new Faces();
  private heritage = new Heritage();

  constructor(
    private readonly name: string,
    private readonly store: Store,
    private readonly link: Link,
  ) {}

  /** As of the last question. */
  get program(): ts.Program | undefined {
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
      report: (minPayoff) => this.reports.reportOf(file, insightFor, minPayoff, this.link.giveWay),
      reportOn: (host, minPayoff) => state.insight.report(host, minPayoff).report,
      explain: (offset) => state.insight.explain(file, offset),
      fixesAt: (span) => state.insight.fixesAt(file, span),
      hoistRound: (minPayoff) => state.insight.hoistRound(file, minPayoff),
    };
  }

  private upToDate(recipe: Recipe): State {
    const { state } = this;
    const { disk, trees } = this.store;
    if (state?.layoutVersion !== disk.layoutVersion || !isSameRecipe(state.recipe, recipe)) {
      return this.build(recipe, undefined, () => undefined);
    }
    if (state.textVersion === disk.textVersion) return state;
    state.textVersion = disk.textVersion;
    if ([...state.leftOut].some(([fileName, text]) => text !== disk.readFile(fileName)))
      return this.build(recipe, undefined, () => undefined);
    const files = state.program.getSourceFiles();
    const isSpoilt = files.some((file) => trees.isUsedUp(file));
    const changed = files.filter((file) => file.text !== disk.readFile(file.fileName));
    if (!isSpoilt && changed.length === 0) return state;

    if (isSpoilt) return this.build(recipe, state.program, () => undefined);
    const edits = changed.map((file) => this.faces.follow(file, disk.readFile(file.fileName) ?? "", state.program));
    return this.build(recipe, state.program, (next) => {
      const inner = haveSameFiles(state.program, next) ? edits.flatMap((editIn) => editIn(next) ?? []) : [];
      return inner.length === edits.length ? inner : undefined;
    });
  }

  /** Imports are resolved again unless there is an `oldProgram`. `editsIn` gives nothing if there are other changes. */
  private build(
    recipe: Recipe,
    oldProgram: ts.Program | undefined,
    editsIn: (next: ts.Program) => InnerEdit[] | undefined,
  ): State {
    const earlier = this.state;
    const isFirst = !earlier;
    this.state = undefined;
    if (isFirst) this.link.send({ kind: "loading", projectName: this.name });
    try {
      const leftOut = new Map(oldProgram && earlier?.leftOut);
      const host = compilerHostFor(recipe.folder, recipe.options, this.store, leftOut);
      const program = ts.createProgram({ ...recipe, host, oldProgram });
      // This binds the files, which gives their nodes parents.
      program.getTypeChecker();
      this.keepWhatHolds(editsIn(program));
      const insight = this.newInsight(program);
      const { layoutVersion, textVersion } = this.store.disk;
      return (this.state = { program, insight, recipe, leftOut, layoutVersion, textVersion });
    } finally {
      if (isFirst) this.link.send({ kind: "loaded" });
    }
  }

  private keepWhatHolds(edits: readonly InnerEdit[] | undefined): void {
    if (!edits) {
      this.reports.clear();
      this.heritage = new Heritage();
    }
    for (const edit of edits ?? []) {
      this.reports.follow(edit);
      this.heritage.forget(edit.file, { start: edit.start, end: edit.end + edit.growth });
    }
  }

  private newInsight(program: ts.Program): Insight {
    const giveWay = (): void => {
      try {
        this.link.giveWay();
      } catch (error) {
        // The insight stops halfway. The checker does not, and the heritage has only what was finished.
        if (this.state) this.state.insight = this.newInsight(program);
        throw error;
      }
    };
    return new Insight(program, { onError: this.onError, heritage: this.heritage, giveWay });
  }

  private readonly onError = (error: unknown, routine: Routine): void => {
    if (error instanceof CancelledError) throw error;
    const file = routine.getSourceFile();
    const place = `${file.fileName}:${file.getLineAndCharacterOfPosition(routine.getStart()).line + 1}`;
    this.reports.noteFailure();
    this.link.send({
      kind: "log",
      message: `The analysis of the function at ${place} failed: ${describeError(error)}`,
    });
  };
}

function isSameRecipe(a: Recipe, b: Recipe): boolean {
  return a.options === b.options && (a.rootNames === b.rootNames || a.rootNames.join("\n") === b.rootNames.join("\n"));
}

function haveSameFiles(a: ts.Program, b: ts.Program): boolean {
  const [before, after] = [a.getSourceFiles(), b.getSourceFiles()];
  return before.length === after.length && before.every(({ fileName }, index) => fileName === after[index].fileName);
}
