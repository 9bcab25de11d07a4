import type ts from "typescript";
import { augmentsModules, checkerFor, declaresGlobals, hasSameSymbol, type Versions } from "../compiler/internals";
import type { Revision } from "./revision";

/**
 * A checker for the next program, made while waiting for the next edit. Until it is asked something it has only merged
 * the globals, so it knows nothing that a graft in a module could make untrue.
 */
export class SpareChecker {
  private readonly checker: ts.TypeChecker;

  private constructor(
    program: ts.Program,
    private versions: Versions,
  ) {
    this.checker = checkerFor(program, {
      getSourceFiles: () => this.versions.getSourceFiles(),
      getSourceFile: (fileName) => this.versions.getSourceFile(fileName),
    });
  }

  /** Undefined if a new checker would look into modules at once, or note which files there are. */
  static for(program: ts.Program, versions: Versions): SpareChecker | undefined {
    const isEager = program.getCompilerOptions().stableTypeOrdering || versions.getSourceFiles().some(augmentsModules);
    return isEager ? undefined : new SpareChecker(program, versions);
  }

  survives(revisions: readonly Revision[]): boolean {
    return revisions.every(({ before, after }) => hasSameSymbol(before, after) && !declaresGlobals(after));
  }

  handTo(versions: Versions): ts.TypeChecker {
    this.versions = versions;
    return this.checker;
  }
}
