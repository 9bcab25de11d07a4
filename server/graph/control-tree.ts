import type { BlockId } from "./graph";

/** A graph taken apart into regions within regions. Every block is a leaf exactly once. */
export type ControlTree = BlockId | Region;

export interface Region {
  readonly kind: RegionKind;
  /** Control enters at the first. Only an improper region can be entered at others too. */
  readonly parts: readonly ControlTree[];
}

export type RegionKind =
  | "sequence"
  | "if-then"
  | "if-else"
  | "switch"
  /** Acyclic, with one way in and one way on, but none of the above: `a && b` with an `else`, or a fall-through. */
  | "proper"
  /** The only acyclic kind that interval analysis knows. */
  | "acyclic"
  | "self-loop"
  | "while"
  | "natural-loop"
  | "improper";

export function isRegion<R extends Region>(tree: BlockId | R): tree is R {
  return typeof tree !== "number";
}

/** `tree` and all that is in it, each region before its parts. */
export function subtreesOf(tree: ControlTree): ControlTree[] {
  const found: ControlTree[] = [];
  const pending = [tree];
  for (let next; (next = pending.pop()) !== undefined;) {
    found.push(next);
    if (isRegion(next)) for (const part of next.parts.toReversed()) pending.push(part);
  }
  return found;
}

export function blocksIn(tree: ControlTree): BlockId[] {
  return subtreesOf(tree).filter((subtree) => typeof subtree === "number");
}
