import type ts from "typescript";
import { append, remember } from "../graph/collections";
import { closureOf } from "../graph/traversal";
import type { Routine } from "../syntax/routines";
import type { DependencySet } from "./dependencies";

interface Sorted {
  /** By the name of their file. */
  readonly nodes: Map<string, ts.Node[]>;
  readonly names: Set<string>;
  readonly sets: DependencySet[];
}

/** A set no longer grows by the time of an edit, so it is sorted once. */
const sortedSets = new WeakMap<DependencySet, Sorted>();

/**
 * The sets that have code which overlaps the `edited` function, or one of its `newNames`, however indirectly. Results
 * share most of their sets, so each is looked at once.
 */
export function outdatedAmong(
  roots: readonly DependencySet[],
  edited: Routine,
  newNames: readonly string[],
): ReadonlySet<DependencySet> {
  const file = edited.getSourceFile();
  const isTouched = (node: ts.Node): boolean =>
    node.getSourceFile() !== file || (edited.pos < node.end && node.pos < edited.end);
  const users = new Map<DependencySet, DependencySet[]>();
  const touched: DependencySet[] = [];
  closureOf(roots, (set) => {
    const { nodes, names, sets } = remember(sortedSets, set, () => sorted(set, file));
    if (nodes.get(file.fileName)?.some(isTouched) || newNames.some((name) => names.has(name))) touched.push(set);
    for (const used of sets) append(users, used, set);
    return sets;
  });
  return closureOf(touched, (set) => users.get(set) ?? []);
}

/** A node that is in no file any more has been cut out of the `edited` one. */
function sorted(set: DependencySet, edited: ts.SourceFile): Sorted {
  const { nodes, names, sets }: Sorted = { nodes: new Map(), names: new Set(), sets: [] };
  for (const item of set) {
    if (typeof item === "string") names.add(item);
    else if (item instanceof Set) sets.push(item);
    else append(nodes, (item.getSourceFile() ?? edited).fileName, item);
  }
  return { nodes, names, sets };
}
