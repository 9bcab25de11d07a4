import ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import type { Routine } from "../../flow/routines";
import { Insight } from "../../report/insight";
import type { Explanation, Fix, HoistRound, Span } from "../../report/report";
import { describeError } from "../limits";
import type { FileReport, FromWorker } from "../messages";
import { compilerHostFor, type Store } from "./compiler-host";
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
  /** `giveWay` is called between functions, and may throw. */
  report(minPayoff: Payoff, giveWay: () => void): FileReport;
  explain(offset: number): Explanation | undefined;
  fixesAt(span: Span): Fix[];
  hoistRound(minPayoff: Payoff): HoistRound;
}

interface State {
  readonly program: ts.Program;
  readonly insight: Insight;
  readonly recipe: Recipe;
  readonly layoutVersion: number;
  textVersion: number;
}

export class Project {
  private state: State | undefined;
  private readonly reports = new ReportCache();

  constructor(
    private readonly name: string,
    private readonly store: Store,
    private readonly send: (message: FromWorker) => void,
  ) {}

  /** As of the last question. */
  get program(): ts.Program | undefined {
    return this.state?.program;
  }

  /** Undefined if the program does not have the file. */
  analysisOf(fileName: string, recipe: Recipe): Analysis | undefined {
    const { program, insight } = this.upToDate(recipe);
    const file = program.getSourceFile(fileName);
    if (!file) return undefined;
    return {
      program,
      file,
      report: (minPayoff, giveWay) => this.reports.reportOf(file, insight, minPayoff, giveWay),
      explain: (offset) => insight.explain(file, offset),
      fixesAt: (span) => insight.fixesAt(file, span),
      hoistRound: (minPayoff) => insight.hoistRound(file, minPayoff),
    };
  }

  private upToDate(recipe: Recipe): State {
    const { state } = this;
    const { disk } = this.store;
    if (state?.layoutVersion !== disk.layoutVersion || !isSameRecipe(state.recipe, recipe)) {
      return this.build(recipe, undefined);
    }
    const isCurrent = (file: ts.SourceFile): boolean => this.store.trees.isCurrent(file, disk.readFile(file.fileName));
    if (state.textVersion !== disk.textVersion && !state.program.getSourceFiles().every(isCurrent)) {
      return this.build(recipe, state.program);
    }
    state.textVersion = disk.textVersion;
    return state;
  }

  /** Imports are resolved again unless there is an `oldProgram`. */
  private build(recipe: Recipe, oldProgram: ts.Program | undefined): State {
    const isFirst = !this.state;
    this.state = undefined;
    if (isFirst) this.send({ kind: "loading", projectName: this.name });
    try {
      const host = compilerHostFor(recipe.folder, recipe.options, this.store);
      const program = ts.createProgram({ ...recipe, host, oldProgram });
      // This binds the files, which gives their nodes parents.
      program.getTypeChecker();
      const insight = new Insight(program, (error, routine) => this.onError(error, routine));
      this.reports.follow(program);
      const { layoutVersion, textVersion } = this.store.disk;
      return (this.state = { program, insight, recipe, layoutVersion, textVersion });
    } finally {
      if (isFirst) this.send({ kind: "loaded" });
    }
  }

  private onError(error: unknown, routine: Routine): void {
    const file = routine.getSourceFile();
    const place = `${file.fileName}:${file.getLineAndCharacterOfPosition(routine.getStart()).line + 1}`;
    this.reports.noteFailure();
    this.send({ kind: "log", message: `The analysis of the function at ${place} failed: ${describeError(error)}` });
  }
}

function isSameRecipe(a: Recipe, b: Recipe): boolean {
  return a.options === b.options && (a.rootNames === b.rootNames || a.rootNames.join("\n") === b.rootNames.join("\n"));
}
