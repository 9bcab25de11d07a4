import ts from "typescript";
import type { TypedProgram } from "../../effects/project";
import { checkerFor, copyEnrolment, moduleNamesIn } from "../compiler/internals";
import { optionsAdmitting } from "../components/resolution";
import type { Revision } from "../incremental/revision";
import { compilerHostFor, type Store } from "./compiler-host";

/** What a program is made from. */
export interface Recipe {
  readonly folder: string;
  readonly rootNames: readonly string[];
  readonly options: ts.CompilerOptions;
  readonly projectReferences?: readonly ts.ProjectReference[];
}

/** A program, with the later versions of those of its files whose edits have left their imports alone. */
export class Compilation implements TypedProgram {
  private readonly files: readonly ts.SourceFile[];
  private readonly checker: ts.TypeChecker;

  private constructor(
    readonly recipe: Recipe,
    private readonly store: Store,
    private readonly program: ts.Program,
    /** The files that could not be parsed or read, with the texts that they had. */
    readonly leftOut: ReadonlyMap<string, string | undefined>,
    private readonly versions: ReadonlyMap<string, ts.SourceFile> = new Map(),
  ) {
    this.files = program.getSourceFiles().map((file) => this.versionOf(file));
    // This binds the files, which gives their nodes parents.
    this.checker = checkerFor(program, this);
  }

  /** Imports are resolved again unless there is an `earlier` one. */
  static of(recipe: Recipe, store: Store, earlier?: Compilation): Compilation {
    const leftOut = new Map(earlier?.leftOut);
    const host = compilerHostFor(recipe.folder, recipe.options, store, leftOut);
    const options = optionsAdmitting(recipe.rootNames, recipe.options);
    const program = ts.createProgram({ ...recipe, options, host, oldProgram: earlier?.program });
    return new Compilation(recipe, store, program, leftOut);
  }

  getCompilerOptions(): ts.CompilerOptions {
    return this.program.getCompilerOptions();
  }

  getTypeChecker(): ts.TypeChecker {
    return this.checker;
  }

  getSourceFiles(): readonly ts.SourceFile[] {
    return this.files;
  }

  getSourceFile(fileName: string): ts.SourceFile | undefined {
    const file = this.program.getSourceFile(fileName);
    return file && this.versionOf(file);
  }

  /** They come from a tree of its own, since a grafted one does not keep its errors up to date. */
  diagnosticsOf({ fileName, text }: ts.SourceFile): ts.Diagnostic[] {
    const { recipe, store } = this;
    const host = compilerHostFor(recipe.folder, recipe.options, store, new Map());
    const getSourceFile: typeof host.getSourceFile = (name, how) =>
      name === fileName
        ? ts.createSourceFile(name, text, how, false, store.translations.scriptKindOf(name))
        : host.getSourceFile(name, how);
    const program = ts.createProgram({
      ...recipe,
      options: this.getCompilerOptions(),
      host: { ...host, getSourceFile },
      oldProgram: this.program,
    });
    const file = program.getSourceFile(fileName);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  }

  /** A new program goes over all files and their imports, which an edit inside a function can mostly do without. */
  after(revisions: readonly Revision[]): Compilation {
    const { recipe, store, program, leftOut } = this;
    const keepsImports = revisions.every((revision) => this.keepsImports(revision));
    if (!keepsImports) return Compilation.of(recipe, store, this);
    const versions = new Map(this.versions);
    for (const { before, after } of revisions) {
      copyEnrolment(before, after);
      versions.set(after.fileName, after);
    }
    return new Compilation(recipe, store, program, leftOut, versions);
  }

  hasSameFilesAs(other: Compilation): boolean {
    if (this.program === other.program) return true;
    const [ours, theirs] = [this.program.getSourceFiles(), other.program.getSourceFiles()];
    return ours.length === theirs.length && ours.every(({ fileName }, index) => fileName === theirs[index].fileName);
  }

  private keepsImports({ before, after, inFunction }: Revision): boolean {
    if (!inFunction) return false;
    const { start, end, growth } = inFunction;
    const texts = [before.text.slice(start, end), after.text.slice(start, end + growth)];
    return (
      !texts.some((text) => /\b(import|require)\b/.test(text)) &&
      ts.isExternalModule(before) === ts.isExternalModule(after) &&
      moduleNamesIn(before).every((name) => name.getSourceFile() === after) &&
      // Another copy of its package may be standing in for it.
      !this.program.isSourceFileFromExternalLibrary(before)
    );
  }

  private versionOf(file: ts.SourceFile): ts.SourceFile {
    return this.versions.get(file.fileName) ?? file;
  }
}
