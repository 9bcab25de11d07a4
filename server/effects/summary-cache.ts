import ts from "typescript";
import type { TargetCache, Targets } from "../calls/members";
import { append, remember } from "../graph/collections";
import { glanceInto, type Grounded, type Grounds, type Lookup, lookupsIn } from "../index/dependencies";
import type { DirectoryCache } from "../index/directory";
import type { Routine } from "../syntax/routines";
import type { Variable } from "../types/variables";
import type { Refs, Summary } from "./summary";

/** What is known of a routine. Without a summary it is past a cap, and `consulted` is enough to show that. */
export interface Studied {
  readonly summary: Summary | undefined;
  readonly consulted: ReadonlySet<Routine>;
  readonly grounds: Grounds;
}

interface Kept<T> {
  readonly value: T;
  /** The nodes that it holds or rests on, by the name of their file. */
  readonly nodes: ReadonlyMap<string, readonly ts.Node[]>;
  readonly variables: readonly Variable[];
}

/**
 * What the analysis of one program hands to that of the next, since a fresh checker would take ten times as long to
 * find it again. It holds no types, and only nodes that the incremental parser has kept.
 *
 * It is for programs that differ only within function bodies, with the same outward facts and inferred types. Its
 * owner reports each such edit to `forget`, and starts a new summary cache after any other change.
 */
export class SummaryCache implements DirectoryCache, TargetCache {
  readonly holders = new Map<string, ReadonlyMap<string, readonly number[]>>();
  /** The glances that its summaries may rest on. */
  readonly glances = new Set<Lookup>();
  private readonly routines = new Map<Routine, Kept<Studied>>();
  private readonly members = new Map<string, Kept<Grounded<Targets>>>();

  /** `edited` is the new version of the function. */
  forget(edited: Routine): void {
    const file = edited.getSourceFile();
    const isUntouched = (node: ts.Node): boolean =>
      node.getSourceFile() === file && (node.end <= edited.pos || edited.end <= node.pos);
    for (const kept of [this.routines, this.members] as Map<unknown, Kept<unknown>>[]) {
      for (const [key, { nodes }] of kept) if (nodes.get(file.fileName)?.every(isUntouched) === false) kept.delete(key);
    }
    // Nearly all that have glanced into it have consulted it too, and are gone by now.
    const glance = glanceInto(edited);
    if (!this.glances.has(glance)) return;
    const all = [...this.routines.values(), ...this.members.values()].flatMap(({ value }) => value.grounds ?? []);
    if (lookupsIn(new Set(all)).includes(glance)) for (const kept of [this.routines, this.members]) kept.clear();
    this.glances.delete(glance);
  }

  /** The next analysis must use these same objects for their bindings. */
  get variables(): Set<Variable> {
    return new Set([...this.routines.values()].flatMap(({ variables }) => variables));
  }

  studied(routine: Routine): Studied | undefined {
    return this.routines.get(routine)?.value;
  }

  keep(routine: Routine, studied: Studied, canBeFoundAgain: (variable: Variable) => boolean): void {
    const { summary, consulted } = studied;
    const variables = summary ? variablesIn(summary) : [];
    if (!variables.every(canBeFoundAgain)) return;
    const places = [
      routine,
      ...consulted,
      ...(summary?.effects.map(({ at }) => at) ?? []),
      ...variables.flatMap(({ declaration }) => declaration ?? []),
    ];
    this.routines.set(routine, { value: studied, nodes: byFile(places), variables });
  }

  /** `find` must look only at the names and declarations of the type's members. */
  targetsOf(type: ts.Type, use: string, find: () => Grounded<Targets>): Grounded<Targets> {
    const name = lastingNameOf(type);
    if (name === undefined) return find();
    return remember(this.members, `${use} ${name}`, () => {
      const found = find();
      return { value: found, nodes: byFile(found.value.routines), variables: [] };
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

function byFile(nodes: readonly ts.Node[]): Map<string, ts.Node[]> {
  const lists = new Map<string, ts.Node[]>();
  for (const node of new Set(nodes)) append(lists, node.getSourceFile().fileName, node);
  return lists;
}
