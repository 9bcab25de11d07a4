import type ts from "typescript";
import type { ExternalUse, IdentityUse, OpaqueCause } from "../effects/effect";
import type { Write } from "../flow/definitions";
import type { Extent } from "../flow/flow-graph";
import type { Variable } from "../types/variables";

/** Whether an expression gives the same on every pass of one loop. It is safe when nothing is assumed. */
export type Verdict = Invariant | Blocked;

/** Gives the verdict on an expression, for a loop that the caller has in mind. */
export type Judge = (node: ts.Expression) => Verdict;

export interface Invariant {
  readonly kind: "invariant";
  readonly assumptions: readonly Assumption[];
  /** The definitions inside the loop that it uses, each after those that it needs itself. */
  readonly dependencies: readonly Dependency[];
}

export interface Dependency {
  readonly write: Write;
  readonly variable: Variable;
  /** The steps that compute the value. */
  readonly extent: Extent;
}

export type Blocked = { readonly kind: "blocked"; readonly at: ts.Node } & (
  | { readonly reason: "variable is assigned"; readonly variable: Variable }
  /** A function that assigns to it has been handed out, and the loop runs code that may call it. */
  | { readonly reason: "closure assigns variable"; readonly variable: Variable }
  | { readonly reason: "memory is written"; readonly read: ts.Node }
  /** To code that cannot be seen, and that may well exist to change it. */
  | { readonly reason: "operand is handed on"; readonly read: ts.Node }
  | { readonly reason: "result is changed" }
  | { readonly reason: "result is identified"; readonly how: IdentityUse }
  | { readonly reason: "has effect" | "varies" | "pauses" | "unsupported" }
  /** `this` or `arguments` of a callback, or a variable that a closure would take from one pass only. */
  | { readonly reason: "belongs to one pass" }
);

/** `at` is the code that we cannot see into, in the routine that is judged. */
export type Assumption =
  /** The expression itself runs it. */
  | { readonly kind: "is pure"; readonly cause: OpaqueCause; readonly at: ts.Node }
  /** The expression reads what lies outside the program. */
  | { readonly kind: "stays the same"; readonly resource: ExternalUse["resource"]; readonly at: ts.Node }
  /** The loop runs it beside the expression. */
  | {
      readonly kind: "leaves alone";
      readonly cause: OpaqueCause;
      readonly at: ts.Node;
      readonly read: ts.Node;
      readonly otherReads?: readonly ts.Node[];
      /** Whether the loop runs more such code, of which the same is assumed. */
      readonly isOneOfMany?: boolean;
    }
  /** The loop writes to an object there that might be one that the expression reads. */
  | { readonly kind: "is distinct"; readonly at: ts.Node; readonly read: ts.Node }
  /** The list may be an object that only looks like an array, and searches in its own way. */
  | { readonly kind: "is plain array"; readonly at: ts.Node };

export function isSafe({ assumptions }: { readonly assumptions: readonly unknown[] }): boolean {
  return assumptions.length === 0;
}

export function holds({ first, end }: Extent, step: number): boolean {
  return first <= step && step < end;
}
