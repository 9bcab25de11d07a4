import ts from "typescript";
import type { Types } from "./types";
import type { Variables } from "./variables";

/** Compiler options, with what is known of the compiler that the project itself uses. */
export interface ProjectCompilerOptions extends ts.CompilerOptions {
  /** Such as 5.4. Absent if it is taken to be ours. */
  compilerVersion?: number;
  /** What it compiles to where `target` is not set. We still read the code with our newer default and its library. */
  defaultTarget?: ts.ScriptTarget;
  /** Whether `strictNullChecks` may be off there, though it is on here. */
  mayBeLoose?: boolean;
  /** Whether a JavaScript file without imports or exports may be a page's script, though it is read as a module. */
  mayHaveScripts?: boolean;
}

interface Needs {
  /** The first version of TypeScript that has it. */
  readonly since?: number;
  /** The part of the standard library that declares it. */
  readonly library?: `es${number}.${string}`;
  /** The global that the text names, which other code may hide. */
  readonly global?: string;
}

const FEATURES = {
  Map: { library: "es2015.collection", global: "Map" },
  Set: { library: "es2015.collection", global: "Set" },
  "Number.isNaN": { library: "es2015.core", global: "Number" },
  "Object.assign": { library: "es2015.core", global: "Object" },
  "Array.from": { library: "es2015.core", global: "Array" },
  /** `for…of` and spreads over more than arrays, and `keys()`, `values()` and `entries()`. */
  iteration: { library: "es2015.iterable" },
  /** And `?.`. */
  "??": { since: 3.7 },
  "??=": { since: 4.0 },
} satisfies Record<string, Needs>;

export type Feature = keyof typeof FEATURES;

/** Tells what new text may use, so that the project's own compiler accepts it. */
export class Features {
  private referencedLibraries: readonly string[] | undefined;

  constructor(
    private readonly files: readonly ts.SourceFile[],
    private readonly types: Types,
    private readonly variables: Variables,
  ) {}

  has(feature: Feature, place: ts.Node): boolean {
    const { since = 0, library, global }: Needs = FEATURES[feature];
    const { options } = this.types;
    if (global && !this.variables.isLibraryName(global, place)) return false;
    // Code that the compiler does not check is held only to what the configuration states.
    const isCompiled = this.types.isCompiled(place.getSourceFile());
    const target = options.target ?? (isCompiled ? options.defaultTarget : undefined) ?? ts.ScriptTarget.Latest;
    if (isCompiled && isOlderThan(since, options)) return false;
    if (feature === "iteration" && target < ts.ScriptTarget.ES2015 && !options.downlevelIteration) return false;
    return !library || this.hasLibrary(library, target);
  }

  private hasLibrary(wanted: string, target: ts.ScriptTarget): boolean {
    const isEnough = (name: string): boolean => name === wanted || editionOf(name) >= editionOf(wanted.split(".")[0]);
    const listed = this.types.options.lib?.map((fileName) => fileName.replace(/^lib\.|\.d\.ts$/g, ""));
    // Our own DOM library refers to ES2015, and an older one does not.
    this.referencedLibraries ??= this.files
      .filter(({ fileName }) => !/\/lib\.[\w.]*d\.ts$/.test(fileName))
      .flatMap(({ libReferenceDirectives }) => libReferenceDirectives.map(({ fileName }) => fileName.toLowerCase()));
    const ofTarget = target === ts.ScriptTarget.Latest ? "esnext" : ts.ScriptTarget[target].toLowerCase();
    return [...(listed ?? [ofTarget]), ...this.referencedLibraries].some(isEnough);
  }
}

export function isOlderThan(version: number, { compilerVersion = Infinity }: ProjectCompilerOptions): boolean {
  return compilerVersion < version;
}

/** The year of a whole edition of the library, such as `es2017`. 0 for a part of one, and for other libraries. */
function editionOf(library: string): number {
  return library === "esnext" ? Infinity : Number(/^es(\d{4})$/.exec(library)?.[1] ?? 0);
}
