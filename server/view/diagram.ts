// A picture before it is laid out. The SVG and the DOT are both made from it, and escape its text.
import type { BlockId } from "../graph/graph";
import type { Span } from "../syntax/nodes";

export interface Diagram {
  /** An outline is a tree whose boxes are listed in preorder, and drawn as an indented list. */
  readonly shape: "graph" | "outline";
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
  /** Each comes before those inside it. */
  readonly groups: readonly Group[];
  readonly notes: readonly string[];
}

export interface Box {
  /** Ours, so it needs no escaping. */
  readonly id: string;
  readonly kind: "block" | "header" | "preheader" | "region" | "folded";
  readonly name: string;
  readonly badge?: string;
  readonly hue?: Hue;
  readonly lines: readonly Line[];
  /** The lines that the box shows when it is pointed at: what `lines` cuts short, or what its badge means. */
  readonly tooltip?: readonly string[];
  readonly group?: Group;
  /** What a click selects. */
  readonly span: Span | undefined;
  /** The box stands for the cursor while that is in one of these. */
  readonly blocks: readonly BlockId[];
}

export type Line = readonly Run[];

export interface Run {
  readonly text: string;
  readonly style?: "keyword" | "string" | "number" | "aside";
  readonly invariant?: Invariant;
}

export interface Invariant {
  readonly span: Span;
  readonly message: string;
  readonly verdict: "safe" | "assumed";
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
  /** A "back exit" leaves a loop for the header of one around it. An "order" arrow is unseen, and only holds a box down. */
  readonly kind: "plain" | "back" | "exit" | "back exit" | "throws" | "retreating" | "forward" | "cross" | "order";
  readonly label?: string;
  readonly hue?: Hue;
  /** Whether it runs against the flow, from the bottom up. */
  readonly isUpward?: boolean;
}

/** A shaded region. */
export interface Group {
  readonly id: string;
  readonly label: string;
  readonly hue: Hue;
  readonly parent?: Group;
}

/** Any whole number: the colours repeat. */
export type Hue = number | "improper";

/** There is nothing to show, for the reason in the message. */
export class NoGraphError extends Error {}
