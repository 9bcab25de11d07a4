import ts from "typescript";
import type { TargetCache, Targets } from "../calls/members";
import { remember } from "../graph/collections";
import type { DependencySet, Tracked } from "../index/dependencies";
import type { DirectoryCache } from "../index/directory";
import { outdatedAmong } from "../index/outdated";
import type { Routine } from "../syntax/routines";
import type { Variable } from "../types/variables";
import type { Refs, Summary } from "./summary";

/** What is known of a routine. Without a summary it is past a cap, and `consulted` is enough to show that. */
export interface Studied {
  readonly summary: Summary | undefined;
  readonly consulted: ReadonlySet<Routine>;
  readonly dependencies: DependencySet;
}

interface Kept<T> {
  readonly value: T;
  /** With all the nodes that it holds. */
  readonly dependencies: DependencySet | undefined;
  readonly variables: readonly Variable[];
}

/**
 * What the analysis of one program hands to that of the next, since a fresh checker would take ten times as long to
 * find it again. It holds no types, and only nodes that the incremental parser has kept.
 *
 * It is for programs that differ only within function bodies, with the same interface fingerprints. Its
 * owner reports each such edit to `forget`, and starts a new summary cache after any other change.
 */
export class SummaryCache implements DirectoryCache, TargetCache {
  readonly holders = new Map<string, ReadonlyMap<string, readonly number[]>>();
  private readonly routines = new Map<Routine, Kept<Studied>>();
  private readonly members = new Map<string, Kept<Tracked<Targets>>>();
  private readonly answers = new Map<string, Map<ts.Node, Kept<Tracked<unknown>>>>();

  /** `edited` is the new version of the function, and `newNames` are those that the old one did not use. */
  forget(edited: Routine, newNames: readonly string[]): void {
    const tables = [this.routines, this.members, ...this.answers.values()] as Map<unknown, Kept<unknown>>[];
    const all = tables.flatMap((table) => [...table.values()].flatMap(({ dependencies }) => dependencies ?? []));
    const outdated = outdatedAmong(all, edited, newNames);
    for (const table of tables) {
      for (const [key, { dependencies }] of table) if (dependencies && outdated.has(dependencies)) table.delete(key);
    }
  }

  /** The next analysis must use these same objects for their bindings. */
  get variables(): Set<Variable> {
    return new Set([...this.routines.values()].flatMap(({ variables }) => variables));
  }

  studied(routine: Routine): Studied | undefined {
    return this.routines.get(routine)?.value;
  }

  keep(routine: Routine, studied: Studied, canBeFoundAgain: (variable: Variable) => boolean): void {
    const { summary, dependencies } = studied;
    const variables = summary ? variablesIn(summary) : [];
    if (!variables.every(canBeFoundAgain)) return;
    const held = [
      routine,
      ...(summary?.effects.map(({ at }) => at) ?? []),
      ...variables.flatMap(({ declaration }) => declaration ?? []),
    ];
    this.routines.set(routine, { value: studied, dependencies: new Set([dependencies, ...held]), variables });
  }

  answerAbout<T>(
    node: ts.Node,
    question: string,
    find: () => Tracked<T>,
    nodesIn: (answer: T) => ts.Node[],
  ): Tracked<T> {
    const table = remember(this.answers, question, () => new Map());
    return remember(table, node, () => {
      const found = find();
      const held = [node, ...nodesIn(found.value), ...(found.dependencies ? [found.dependencies] : [])];
      return { value: found, dependencies: new Set(held), variables: [] };
    }).value;
  }

  /** `find` must look only at the names and declarations of the type's members. */
  targetsOf(type: ts.Type, use: string, find: () => Tracked<Targets>): Tracked<Targets> {
    const name = lastingNameOf(type);
    if (name === undefined) return find();
    return remember(this.members, `${use} ${name}`, () => {
      const found = find();
      return { value: found, dependencies: found.dependencies, variables: [] };
    }).value;
  }
}

/** For a class or an interface at the top of a file, whatever its type arguments. */
function lastingNameOf(type: ts.Type): string | undefined {
  const declared = "target" in type && type.flags & ts.TypeFlags.Object ? (type as ts.TypeReference).target : type;
  const declaration = declared.isClassOrInterface()
    ? declared.symbol?.declarations?.find(isTypeDeclaration)
    : undefined;
  if (!declaration || !ts.isSourceFile(declaration.parent) || type.getStringIndexType()) return undefined;
  return `${declared.symbol.name} ${declaration.getSourceFile().fileName}`;
}

function isTypeDeclaration(node: ts.Node): boolean {
  return ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node);
}

function variablesIn({ effects, links, result, leaked }: Summary): Variable[] {
  const refs: Refs = [
    ...result,
    ...leaked,
    ...links.flatMap(({ object, contents }) => [object, ...contents]),
    ...effects.flatMap((effect) =>
      "objects" in effect ? effect.objects : "inputs" in effect ? effect.inputs.flat() : [],
    ),
  ];
  const roots = refs.flatMap((ref) =>
    typeof ref === "object" && ref.root.kind === "variable" ? ref.root.variable : [],
  );
  return [...new Set([...roots, ...effects.flatMap((effect) => ("variable" in effect ? effect.variable : []))])];
}
