// What the analyses tell the front ends. All of it is plain data, so it can be cached and sent between threads.
import type { Payoff } from "../../shared/payoff";
import type { TextEdit } from "../edits/text-edit";
import type { Span } from "../syntax/nodes";

export type { Span, TextEdit };

/** A span in any file of the project. */
export interface Place extends Span {
  readonly fileName: string;
}

/** Words for the user. Their code is kept apart from ours, so that each front end can escape it. */
export type Phrase = readonly PhrasePart[];
export type PhrasePart =
  | string
  | { readonly kind: "strong"; readonly text: string }
  | { readonly kind: "code"; readonly text: string }
  /** Shown as a link that reads "line 12", or "text.ts:12" for another file. Lines count from 0 here. */
  | { readonly kind: "place"; readonly place: Place; readonly line: number };

/** All that is reported about one host routine and the callback loops in it. It names no place outside of them. */
export interface RoutineReport {
  /** Every loop statement, and each callback loop that the types confirm. */
  readonly loops: readonly LoopReport[];
  readonly findings: readonly Finding[];
  /** Present if an error in the analysis has cost some of the results. */
  readonly hasFailed?: true;
}

export interface LoopReport {
  /** The loop's keyword, or the name of the method that runs the callback. */
  readonly span: Span;
  readonly isCallback: boolean;
  /** How many safe fixes of medium or high payoff move work out of this loop. */
  readonly hoistable: number;
  /** Present when it is more than linear. */
  readonly cost?: LoopCost;
}

export interface LoopCost {
  /** Such as "O(orders × blocked)". */
  readonly text: string;
  /** The number of factors. */
  readonly degree: number;
  /** Whether a factor comes from a built-in or a called function. */
  readonly hasHiddenLoop: boolean;
}

export type Finding = Opportunity | EndlessLoop;

/** Repeated work for which there is a fix. */
export interface Opportunity {
  readonly rule: "invariant" | "includes-to-set" | "shared-collator";
  readonly span: Span;
  /** One line of plain text. */
  readonly message: string;
  readonly depth: number;
  readonly verdict: "safe" | "assumed";
  readonly payoff: Payoff;
}

export interface EndlessLoop {
  readonly rule: "endless-loop";
  readonly span: Span;
  readonly message: string;
  readonly depth: number;
}

/** The content of a hover. */
export interface Explanation {
  readonly span: Span;
  readonly sections: readonly Section[];
}

export type Section =
  | { readonly kind: "paragraph"; readonly phrase: Phrase }
  | { readonly kind: "list"; readonly items: readonly Phrase[] }
  | { readonly kind: "code"; readonly text: string };

export interface Fix {
  /** One line of plain text. That of an assumed fix names the assumption. */
  readonly title: string;
  readonly verdict: "safe" | "assumed";
  /** The expression that it is about. */
  readonly span: Span;
  /** In order, never overlapping or touching. */
  readonly edits: readonly TextEdit[];
}

/** The safe fixes of a file that can be made at once. Making them may bring others to light. */
export interface HoistRound {
  readonly count: number;
  readonly edits: readonly TextEdit[];
}
