// Code that has nothing that a result has searched the project for can matter to it only by way of a name.
import ts from "typescript";
import { closureOf } from "../graph/traversal";
import { analyzedRoutineOf } from "../syntax/callbacks";
import type { Routine } from "../syntax/routines";
import type { CodeIndex } from "./code-index";
import type { Patch } from "./patches";

/** A list of the index, what a patch gives, the text of a patch that was found, a name in a written type, or a glance. */
type Subject = keyof CodeIndex | Patch["gives"] | "patch" | "written type" | "body";

export type Lookup = `${Subject} ${string}`;

/** For a look into a function that takes no summary of it. It goes by name, which an edit of the body leaves alone. */
export function glanceInto(routine: Routine): Lookup {
  const nameOf = (node: ts.Node): ts.Node | undefined => (node as ts.NamedDeclaration).name;
  const named = ts.findAncestor(analyzedRoutineOf(routine), (node) => !!nameOf(node));
  return `body ${routine.getSourceFile().fileName} ${named && nameOf(named)?.getText()}`;
}

/** What a result rests on: its own lookups, and the grounds of the results that it used, which may lead back to it. */
export type Grounds = Set<Lookup | Grounds>;

export interface Grounded<T> {
  readonly value: T;
  readonly grounds: Grounds | undefined;
}

export function lookupsIn(grounds: Grounds = new Set()): Lookup[] {
  const all = closureOf<Lookup | Grounds>(grounds, (item) => (typeof item === "string" ? [] : item));
  return [...all].filter((item) => typeof item === "string");
}

/** Credits each lookup to the work in hand. */
export class Lookups {
  private current: Grounds | undefined;

  note(item: Lookup | Grounds | undefined): void {
    if (item) (this.current ??= new Set()).add(item);
  }

  /** Adds to `grounds` what `work` looks up. The work in hand rests on that too, even if `work` throws. */
  within<T>(grounds: Grounds, work: () => T): T {
    return this.track(work, grounds).value;
  }

  /** Most work looks nothing up, so it gets grounds only when it does. */
  track<T>(work: () => T, grounds?: Grounds): Grounded<T> {
    const outer = this.current;
    this.current = grounds;
    try {
      return { value: work(), grounds: this.found };
    } finally {
      const { found } = this;
      this.current = outer;
      this.note(found);
    }
  }

  use<T>({ value, grounds }: Grounded<T>): T {
    this.note(grounds);
    return value;
  }

  private get found(): Grounds | undefined {
    return this.current?.size ? this.current : undefined;
  }
}

/** A cache for results that may rest on lookups, and that serve more than one report. */
export class Memo<K, V> {
  private readonly entries = new Map<K, Grounded<V>>();

  constructor(private readonly lookups: Lookups) {}

  /** A computation that comes back to its own key gets `meanwhile`. */
  of(key: K, compute: () => V, meanwhile?: V): V {
    const known = this.entries.get(key);
    if (known) return this.lookups.use(known);
    let grounds: Grounds | undefined;
    if (meanwhile !== undefined) this.entries.set(key, { value: meanwhile, grounds: (grounds = new Set()) });
    const entry = this.lookups.track(compute, grounds);
    this.entries.set(key, entry);
    return entry.value;
  }

  ifKnown(key: K): V | undefined {
    const known = this.entries.get(key);
    return known && this.lookups.use(known);
  }
}
