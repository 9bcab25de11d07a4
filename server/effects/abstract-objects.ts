import type ts from "typescript";
import type { Field } from "../models/fields";
import type { Routine } from "../syntax/routines";
import type { Variable } from "../types/variables";

/** Stands for the objects that come from one place. */
export type AbstractObject = AllocationSite | AccessPath;

/** The objects that an expression may give. A primitive has no abstract object. */
export type Value = ReadonlySet<AbstractObject>;

export const PRIMITIVE: Value = new Set();

interface Container {
  /** What this routine puts into it. */
  readonly fields: Map<Field, Set<AbstractObject>>;
}

/** The objects that one step of this routine makes. */
export interface AllocationSite extends Container {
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
export interface AccessPath extends Container {
  readonly kind: "path";
  readonly root: Root;
  readonly keys: readonly Field[];
  /** Whether it stands for all that can be reached from there instead, in one move or more. */
  readonly isBelow: boolean;
  readonly children: Map<Field | "below", AccessPath>;
}

export type Root =
  | { readonly kind: "parameter"; readonly index: number; readonly node: ts.ParameterDeclaration }
  | { readonly kind: "this" }
  /** A variable declared outside the routine. `isOwn`: a constant that holds the object made for it. */
  | { readonly kind: "variable"; readonly variable: Variable; readonly isOwn: boolean }
  | { readonly kind: "unknown" };

export function unionOf(values: Iterable<Value>): Value {
  let union: Value = PRIMITIVE;
  let copy: Set<AbstractObject> | undefined;
  for (const value of values) {
    if (union.size === 0) union = value;
    else for (const obj of value) if (!union.has(obj)) union = (copy ??= new Set(union)).add(obj);
  }
  return union;
}

/** Whether code outside the routine may hold it by `step`. */
export function isExposed(obj: AbstractObject, step: number): boolean {
  return obj.kind === "path" || obj.escapesAt <= step;
}

/** "evident" when the code shows that they meet; "possible" when only code that we cannot see could make them. */
export function aliasing(a: AbstractObject, b: AbstractObject, step: number): "evident" | "possible" | "none" {
  if (a.kind === "path" && b.kind === "path") return aliasingOfPaths(a, b);
  if (a === b) return "evident";
  if (!isExposed(a, step) || !isExposed(b, step)) return "none";
  const isNew = (obj: AbstractObject): boolean => obj.kind === "site" && obj.role !== "foreign";
  return (isNew(a) && (isNew(b) || isOlder(b))) || (isNew(b) && isOlder(a)) ? "none" : "possible";
}

function aliasingOfPaths(a: AccessPath, b: AccessPath): "evident" | "possible" | "none" {
  if (a.root.kind === "unknown" || b.root.kind === "unknown") return "possible";
  if (a === b || holds(a, b) || holds(b, a)) return "evident";
  const isOwn = (path: AccessPath): boolean => path.root.kind === "variable" && path.root.isOwn && isRoot(path);
  return isOwn(a) && isOwn(b) ? "none" : "possible";
}

function holds(outer: AccessPath, inner: AccessPath): boolean {
  const isLonger = inner.isBelow || inner.keys.length > outer.keys.length;
  return outer.isBelow && outer.root === inner.root && isLonger && outer.keys.every((key, i) => key === inner.keys[i]);
}

/** Whether it was there before the routine began. */
function isOlder(obj: AbstractObject): boolean {
  if (obj.kind !== "path" || !isRoot(obj)) return false;
  const { root } = obj;
  return root.kind === "variable" ? root.isOwn : root.kind !== "unknown";
}

export function isRoot(path: AccessPath): boolean {
  return path.keys.length === 0 && !path.isBelow;
}
