import ts from "typescript";
import type { TypedProgram } from "../../effects/project";
import type { ProjectCompilerOptions } from "../../types/features";
import { checkerFor, copyEnrolment, moduleNamesIn, resolutionOf } from "../compiler/internals";
import { optionsAdmitting } from "../components/resolution";
import type { Revision } from "../incremental/revision";
import { compilerHostFor, type Store } from "./compiler-host";
import type { Config } from "./configs";
import { Guests } from "./guests";

/** What a program is made from. */
export interface Recipe {
  readonly folder: string;
  readonly rootNames: readonly string[];
  readonly options: ProjectCompilerOptions;
  readonly projectReferences?: readonly ts.ProjectReference[];
  /** Absent for loose files. */
  readonly config?: Config;
}

interface Programs {
  /** As the project's compiler would make it. */
  readonly own: ts.Program;
  readonly guests: Guests;
  readonly withGuests: ts.Program;
}

/** A program, with the later versions of those of its files whose edits have left their imports alone. */
export class Compilation implements TypedProgram {
  private readonly program: ts.Program;
  private readonly files: readonly ts.SourceFile[];
  private readonly checker: ts.TypeChecker;

  private constructor(
    readonly recipe: Recipe,
    private readonly store: Store,
    private readonly programs: Programs,
    /** The files that could not be parsed or read, with the texts that they had. */
    readonly leftOut: ReadonlyMap<string, string | undefined>,
    private readonly versions: ReadonlyMap<string, ts.SourceFile> = new Map(),
  ) {
    const program = (this.program = programs.withGuests);
    this.files = program.getSourceFiles().map((file) => this.versionOf(file));
    // This binds the files, which gives their nodes parents.
    this.checker = checkerFor(program, this);
  }

  /** Imports are resolved again unless there is an `earlier` one. */
  static of(recipe: Recipe, store: Store, earlier?: Compilation): Compilation {
    const leftOut = new Map(earlier?.leftOut);
    const host = compilerHostFor(recipe.folder, recipe.options, store, leftOut);
    const options = optionsAdmitting(recipe.rootNames, recipe.options);
    const own = ts.createProgram({ ...recipe, options, host, oldProgram: earlier?.programs.own });
    const guests = guestsOf(own, recipe, store);
    const withGuests = guests.fileNames.size > 0 ? joined(own, guests, recipe, host) : own;
    return new Compilation(recipe, store, { own, guests, withGuests }, leftOut);
  }

  get guests(): Guests {
    return this.programs.guests;
  }

  /** One is found if it leads to a file or to a `declare module`. */
  imports(fileNames: readonly string[]): { specifier: string; isFound: boolean }[] {
    const files = fileNames.flatMap((fileName) => this.getSourceFile(fileName) ?? []);
    return files.flatMap((file) =>
      moduleNamesIn(file)
        .filter(ts.isStringLiteralLike)
        .map((name) => ({
          specifier: name.text,
          isFound: !!resolutionOf(name, file, this.program).resolvedModule || !!this.checker.getSymbolAtLocation(name),
        })),
    );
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
    const { getSourceFile } = host;
    host.getSourceFile = (name, how) =>
      name === fileName
        ? ts.createSourceFile(name, text, how, false, store.translations.scriptKindOf(name))
        : getSourceFile(name, how);
    const program = ts.createProgram({
      ...recipe,
      options: this.programs.own.getCompilerOptions(),
      host,
      oldProgram: this.programs.own,
    });
    const file = program.getSourceFile(fileName);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  }

  /** A new program goes over all files and their imports, which an edit inside a function can mostly do without. */
  after(revisions: readonly Revision[]): Compilation {
    const { recipe, store, programs, leftOut } = this;
    const keepsImports = revisions.every((revision) => this.keepsImports(revision));
    if (!keepsImports) return Compilation.of(recipe, store, this);
    const versions = new Map(this.versions);
    for (const { before, after } of revisions) {
      copyEnrolment(before, after);
      versions.set(after.fileName, after);
    }
    return new Compilation(recipe, store, programs, leftOut, versions);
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

function guestsOf(own: ts.Program, { rootNames, options, config }: Recipe, store: Store): Guests {
  const members = own.getSourceFiles().filter((file) => !file.isDeclarationFile);
  const names = members.map(({ fileName }) => fileName);
  const imported = config ? names.filter((fileName) => store.configs.nearestFor(fileName) === config) : [];
  return new Guests(new Set(names), [...rootNames, ...imported], options.mayHaveScripts ?? false, store);
}

function joined(own: ts.Program, guests: Guests, recipe: Recipe, host: ts.CompilerHost): ts.Program {
  const resolve = (name: ts.StringLiteralLike, file: ts.SourceFile): ts.ResolvedModuleWithFailedLookupLocations => {
    if (!guests.fileNames.has(file.fileName)) return resolutionOf(name, file, own);
    const source = guests.resolve(name.text, file.fileName);
    const isThere = source !== undefined && (guests.fileNames.has(source) || own.getSourceFile(source));
    // With its true extension, a JavaScript guest would need `allowJs`.
    return { resolvedModule: isThere ? { resolvedFileName: source, extension: ts.Extension.Ts } : undefined };
  };
  return ts.createProgram({
    ...recipe,
    rootNames: [...recipe.rootNames, ...guests.fileNames],
    options: { ...own.getCompilerOptions(), allowNonTsExtensions: true },
    host: { ...host, resolveModuleNameLiterals: (names, _, __, ___, file) => names.map((name) => resolve(name, file)) },
  });
}
