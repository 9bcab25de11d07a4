import ts from "typescript";
import { append, remember } from "../graph/collections";
import { type CodeIndex, indexOf } from "./code-index";
import { type Dependencies, Memo, type Tracked } from "./dependencies";
import type { Patch } from "./patches";
import { type References, referencesIn } from "./references";

type List = Exclude<keyof CodeIndex, "dynamicScopes" | "patches">;
type NodesByName = ReadonlyMap<string, readonly ts.Node[]>;

/** What a directory hands to the next, while edits leave the project's declarations alone. */
export interface DirectoryCache {
  /** For each list of the index and each name in it, the positions of the files that have it. */
  readonly holders: Map<string, ReadonlyMap<string, readonly number[]>>;
  answerAbout<T>(
    node: ts.Node,
    question: string,
    find: () => Tracked<T>,
    nodesIn: (answer: T) => ts.Node[],
  ): Tracked<T>;
}

/** Looks a name up in the indexes of all the project's files. */
export class Directory {
  private readonly found = new Map<string, readonly ts.Node[]>();
  private readonly references: Memo<string, readonly ts.MemberName[]>;
  private readonly files: readonly ts.SourceFile[];
  private referencesByFile: readonly References[] | undefined;

  constructor(
    files: readonly ts.SourceFile[],
    /** Only the types can tell which members a patch gives. */
    private readonly namesGivenBy: (patch: ts.Node) => readonly string[],
    private readonly summaryCache: DirectoryCache,
    readonly dependencies: Dependencies,
  ) {
    this.references = new Memo(dependencies);
    this.files = files.filter((file) => !file.isDeclarationFile);
  }

  find(name: string, list: List): readonly ts.Node[] {
    return this.lookUp(name, list, (file) => indexOf(file)[list]);
  }

  /** Like a `Memo` that outlives the checker. The answer must hold no type or variable, and only the nodes of `nodesIn`. */
  lasting<T>(node: ts.Node, question: string, find: () => T, nodesIn: (answer: T) => ts.Node[]): T {
    const { dependencies, summaryCache } = this;
    return dependencies.use(summaryCache.answerAbout(node, question, () => dependencies.track(find), nodesIn));
  }

  has(name: string, list: List): boolean {
    return this.holdersIn(list, (file) => indexOf(file)[list]).has(name);
  }

  /** The uses of all variables and properties that are spelt so, in `scope` or else in the whole project. */
  referencesTo(name: string, scope?: ts.Node): readonly ts.MemberName[] {
    if (scope && !ts.isSourceFile(scope)) {
      this.dependencies.add(scope);
      return referencesIn(scope).get(name) ?? [];
    }
    const find = (indexes: readonly References[]): readonly ts.MemberName[] => {
      const references = indexes.filter((index) => index.has(name)).flatMap((index) => index.get(name) ?? []);
      for (const dependency of [name, ...references]) this.dependencies.add(dependency);
      return references;
    };
    if (scope) return find([referencesIn(scope)]);
    return this.references.of(name, () => find((this.referencesByFile ??= this.files.map(referencesIn))));
  }

  /** All the nodes that are such a `Patch`. Unlike `findPatches`, it takes no types. */
  allPatches(gives: Patch["gives"]): readonly ts.Node[] {
    return this.lookUp(gives, "patches", (file) => indexOf(file).patches);
  }

  /** The nodes that are a `Patch`, and may give this member. */
  findPatches(name: string, gives: Patch["gives"]): readonly ts.Node[] {
    return this.lookUp(name, gives, (file) => {
      const byName = new Map<string, ts.Node[]>();
      for (const node of indexOf(file).patches.get(gives) ?? []) {
        for (const given of this.namesGivenBy(node)) append(byName, given, node);
      }
      return byName;
    });
  }

  private lookUp(
    name: string,
    list: List | "patches" | Patch["gives"],
    listIn: (file: ts.SourceFile) => NodesByName,
  ): readonly ts.Node[] {
    const namedIn = (position: number): readonly ts.Node[] => listIn(this.files[position]).get(name) ?? [];
    return remember(
      this.found,
      `${list} ${name}`,
      () => this.holdersIn(list, listIn).get(name)?.flatMap(namedIn) ?? [],
    );
  }

  private holdersIn(
    list: string,
    listIn: (file: ts.SourceFile) => NodesByName,
  ): ReadonlyMap<string, readonly number[]> {
    return remember(this.summaryCache.holders, list, () => {
      const holders = new Map<string, number[]>();
      this.files.forEach((file, position) => {
        for (const name of listIn(file).keys()) append(holders, name, position);
      });
      return holders;
    });
  }
}
