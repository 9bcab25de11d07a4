// What a transformation is. docs/transformations.md describes each.
import type ts from "typescript";
import type { IterationSpace } from "../../dependence/iteration-space";
import type { Legality, Obstacle } from "../../dependence/legality";
import type { Writer } from "../../edits/draft";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import type { Anchor } from "../../invariants/anchor";
import { isDeclaredIn } from "../../invariants/operands";
import { isBindingName } from "../../syntax/names";
import { findAll } from "../../syntax/nodes";
import type { Phrase } from "../phrases";
import type { Copier, Lines } from "./copier";

export interface Transformation {
  /** The last part of its code action's kind. */
  readonly id: string;
  /** As the literature calls it. */
  readonly name: string;
  planAt(site: Site): Proposal | Obstacle | Inapplicable;
}

/** A loop statement that repeats. */
export interface Site {
  readonly fn: AnalyzedFunction;
  readonly loop: Loop;
  readonly node: ts.IterationStatement;
  /** Its node is the loop with its labels, which is what the edit replaces. */
  readonly anchor: Anchor;
  readonly space: IterationSpace;
  readonly copier: Copier;
}

/** Whether `part` names a variable that the loop declares. */
export function isOfOnePass({ fn, node }: Site, part: ts.Node): boolean {
  return findAll(part, isBindingName).some((name) => isDeclaredIn(node, fn.project.variables.of(name)));
}

export interface Proposal {
  readonly kind: "proposal";
  /** In the imperative. */
  readonly title: Phrase;
  /** A sentence on the speed-up to expect, by the figures of `npm run bench -- transformations`. */
  readonly gain: string;
  readonly legality: Legality;
  /** The statements that take the loop's place. */
  write(newName: Writer["newName"]): readonly Lines[];
}

/** The loop has nothing for the transformation to work on. */
export interface Inapplicable {
  readonly kind: "inapplicable";
  /** A clause. */
  readonly why: string;
}

export function inapplicable(why: string): Inapplicable {
  return { kind: "inapplicable", why };
}

export const NOT_COUNTED = inapplicable(
  "it is not a counted loop, which moves a counter to a bound by a constant step",
);
export const NO_NEST = inapplicable("it has no loop inside it");

/** The first that is safe, or else the first that is legal, or else the first. */
export function bestOf(proposals: readonly Proposal[]): Proposal | undefined {
  const rankOf = ({ legality }: Proposal): number =>
    legality.kind === "legal" ? Math.sign(legality.premises.length) : 2;
  return proposals.toSorted((a, b) => rankOf(a) - rankOf(b)).at(0);
}
