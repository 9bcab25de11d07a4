import type ts from "typescript";
import type { Assumption, Blocked } from "../invariants/verdict";

/** Whether a transformation keeps what the program does. It is safe when it is legal without premises. */
export type Legality = Legal | Obstacle;

export interface Legal {
  readonly kind: "legal";
  readonly premises: readonly Premise[];
}

/** What a proof has to assume. */
export type Premise =
  | Assumption
  | { readonly kind: "is number" | "is integer" | "is present" | "has distinct rows"; readonly at: ts.Expression }
  | {
      readonly kind: "is another array" | "shares no buffer" | "shares no row";
      readonly at: ts.Expression;
      readonly other: ts.Expression;
    };

export type Obstacle = { readonly kind: "obstacle"; readonly at: ts.Node } & (
  | { readonly reason: PlainReason }
  | { readonly reason: "varies"; readonly cause: Blocked }
  /** `at` writes an element that `other` uses, and the two would change places. */
  | { readonly reason: `${DependenceKind} dependence` | "shared memory"; readonly other: ts.Node }
  /** `at` is code of the project which shows that the premise fails. */
  | { readonly reason: "false premise"; readonly premise: Premise }
);

/** A read after a write, a write after a read, or two writes. */
export type DependenceKind = "flow" | "anti" | "output";

export type PlainReason =
  | "not counted"
  | "several variables"
  | "counter outlives loop"
  | "counter is captured"
  | "imperfect nest"
  | "not rectangular"
  | "name clash"
  | "leaves the nest"
  | "ordered effect"
  | "unknown code"
  | "may throw"
  | "not affine"
  | "floating-point sum"
  | "carried scalar"
  | "inexact product"
  | "not safe earlier"
  | "changes types"
  | "cannot be copied"
  | "declares variable"
  | "leaves unused"
  | "has directive";

export const SAFE: Legal = { kind: "legal", premises: [] };

export function assuming(...premises: readonly Premise[]): Legal {
  return { kind: "legal", premises };
}

export function obstacle(reason: PlainReason, at: ts.Node): Obstacle {
  return { kind: "obstacle", reason, at };
}

/** An obstacle, if there is code that causes one. */
export function unless(reason: PlainReason, at: ts.Node | undefined): Legality {
  return at ? obstacle(reason, at) : SAFE;
}

/** The first obstacle, or else all premises. A generator is not run past an obstacle. */
export function allOf(conditions: Iterable<Legality>): Legality {
  const premises = new Set<Premise>();
  for (const condition of conditions) {
    if (condition.kind === "obstacle") return condition;
    for (const premise of condition.premises) premises.add(premise);
  }
  return assuming(...premises);
}
