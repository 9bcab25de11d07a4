// A result that outlives an edit lists the function bodies that it read, so that an edit in one of them can drop it.
// The methods that lead to another function record it here: `flowOf`, `variables.of`, `types.propertyOf`, and those
// that give a member's targets. Whoever gets there by one of them has nothing to record.
import ts from "typescript";
import { nodeCache } from "../syntax/node-cache";
import { walk } from "../syntax/nodes";
import { isFunctionWithBody } from "../syntax/routines";

/** Code that a result has read, or a name whose references it has listed, which any body may add to. */
export type Dependency = ts.Node | string;

/** With the dependencies of the results that were used, which may lead back to it. */
export type DependencySet = Set<Dependency | DependencySet>;

export interface Tracked<T> {
  readonly value: T;
  readonly dependencies: DependencySet | undefined;
}

export function flattened(dependencies: DependencySet | undefined): Dependency[] {
  const all = new Set<Dependency>();
  const sets = new Set(dependencies && [dependencies]);
  for (const set of sets) {
    for (const item of set) {
      if (item instanceof Set) sets.add(item);
      else all.add(item);
    }
  }
  return [...all];
}

const holdsFunctions = nodeCache<boolean>();

/** Whether whoever is handed the declaration can read a function body through it. */
export function holdsFunction(declaration: ts.Node): boolean {
  let holds = holdsFunctions.get(declaration);
  if (holds === undefined) {
    holds = false;
    walk(declaration, (node) => !(holds ||= isFunctionWithBody(node)) && !ts.isTypeNode(node));
    holdsFunctions.set(declaration, holds);
  }
  return holds;
}

/** Records dependencies for the computation that is running. */
export class Dependencies {
  private current: DependencySet | undefined;

  /** An edit in any function body that overlaps a node drops the result. */
  add(item: Dependency | DependencySet | undefined): void {
    if (item) (this.current ??= new Set()).add(item);
  }

  /**
   * Collects what `work` reads, in `dependencies` if they are given. The running computation depends on that too, even
   * if `work` throws. Most work reads no other function, and gets no set.
   */
  track<T>(work: () => T, dependencies?: DependencySet): Tracked<T> {
    const outer = this.current;
    this.current = dependencies;
    try {
      return { value: work(), dependencies: this.found };
    } finally {
      const { found } = this;
      this.current = outer;
      this.add(found);
    }
  }

  use<T>({ value, dependencies }: Tracked<T>): T {
    this.add(dependencies);
    return value;
  }

  private get found(): DependencySet | undefined {
    return this.current?.size ? this.current : undefined;
  }
}

/** A cache for results that serve more than one function's report. Each user inherits the result's dependencies. */
export class Memo<K, V> {
  private readonly entries = new Map<K, Tracked<V>>();

  constructor(private readonly dependencies: Dependencies) {}

  /** A computation that comes back to its own key gets `meanwhile`. */
  of(key: K, compute: () => V, meanwhile?: V): V {
    const known = this.entries.get(key);
    if (known) return this.dependencies.use(known);
    let dependencies: DependencySet | undefined;
    if (meanwhile !== undefined) this.entries.set(key, { value: meanwhile, dependencies: (dependencies = new Set()) });
    const entry = this.dependencies.track(compute, dependencies);
    this.entries.set(key, entry);
    return entry.value;
  }

  ifKnown(key: K): V | undefined {
    const known = this.entries.get(key);
    return known && this.dependencies.use(known);
  }
}
