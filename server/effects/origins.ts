import type ts from "typescript";
import type { Routine } from "../flow/routines";
import type { Field } from "./fields";
import type { Variable } from "./variables";

/** Stands for the objects that come from one place. */
export type Origin = Site | Path;

/** The objects that an expression may give. A primitive has no origin. */
export type Value = ReadonlySet<Origin>;

export const PRIMITIVE: Value = new Set();

interface Container {
  /** What this routine puts into it. */
  readonly fields: Map<Field, Set<Origin>>;
}

/** The objects that one step of this routine makes. */
export interface Site extends Container {
  readonly kind: "site";
  readonly node: ts.Node;
  readonly step: number;
  readonly role: SiteRole;
  /** The first step from which other code may reach it. */
  escapesAt: number;
  /** For a closure. */
  code?: Routine;
  nature?: Nature;
}

/**
 * A step makes its `result`, and maybe `part`s of it. What unknown code returns is `foreign`: it may be new, or be
 * anything that such code can reach, and it stands for its own parts too.
 */
export type SiteRole = "result" | "part" | "foreign";

/** What is known of a new object beyond its type. `data` has no accessors, as what `JSON.parse` gives has none. */
export type Nature = "data" | "stateless regex" | "global regex";

/** The objects that were at `root.keys[0].keys[1]` without this routine putting them there. */
export interface Path extends Container {
  readonly kind: "path";
  readonly root: Root;
  readonly keys: readonly Field[];
  /** Whether it stands for all that can be reached from there instead, in one move or more. */
  readonly isBelow: boolean;
  readonly children: Map<Field | "below", Path>;
}

export type Root =
  | { readonly kind: "parameter"; readonly index: number; readonly node: ts.ParameterDeclaration }
  | { readonly kind: "this" }
  /** A variable declared outside the routine. `isOwn`: a constant that holds the object made for it. */
  | { readonly kind: "variable"; readonly variable: Variable; readonly isOwn: boolean }
  | { readonly kind: "unknown" };

export function unionOf(values: Iterable<Value>): Value {
  let union: Value = PRIMITIVE;
  let copy: Set<Origin> | undefined;
  for (const value of values) {
    if (union.size === 0) union = value;
    else for (const origin of value) if (!union.has(origin)) union = (copy ??= new Set(union)).add(origin);
  }
  return union;
}

/** Whether code outside the routine may hold it by `step`. */
export function isExposed(origin: Origin, step: number): boolean {
  return origin.kind === "path" || origin.escapesAt <= step;
}

/** "evident" when the code shows that they meet; "possible" when only code that we cannot see could make them. */
export function aliasing(a: Origin, b: Origin, step: number): "evident" | "possible" | "none" {
  if (a.kind === "path" && b.kind === "path") return aliasingOfPaths(a, b);
  if (a === b) return "evident";
  if (!isExposed(a, step) || !isExposed(b, step)) return "none";
  const isNew = (origin: Origin): boolean => origin.kind === "site" && origin.role !== "foreign";
  return (isNew(a) && (isNew(b) || isOlder(b))) || (isNew(b) && isOlder(a)) ? "none" : "possible";
}

function aliasingOfPaths(a: Path, b: Path): "evident" | "possible" | "none" {
  if (a.root.kind === "unknown" || b.root.kind === "unknown") return "possible";
  if (a === b || holds(a, b) || holds(b, a)) return "evident";
  const isOwn = (path: Path): boolean => path.root.kind === "variable" && path.root.isOwn && isRoot(path);
  return isOwn(a) && isOwn(b) ? "none" : "possible";
}

function holds(outer: Path, inner: Path): boolean {
  const isLonger = inner.isBelow || inner.keys.length > outer.keys.length;
  return outer.isBelow && outer.root === inner.root && isLonger && outer.keys.every((key, i) => key === inner.keys[i]);
}

/** Whether it was there before the routine began. */
function isOlder(origin: Origin): boolean {
  if (origin.kind !== "path" || !isRoot(origin)) return false;
  const { root } = origin;
  return root.kind === "variable" ? root.isOwn : root.kind !== "unknown";
}

export function isRoot(path: Path): boolean {
  return path.keys.length === 0 && !path.isBelow;
}
