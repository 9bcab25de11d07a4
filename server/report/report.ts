// What the analyses tell the front ends. All of it is plain data, so it can be cached and sent between threads.
import type { Payoff } from "../../shared/payoff";
import type { TextEdit } from "../edits/text-edit";
import type { Phrase, PhrasePart, Place, Section } from "../rules/phrases";
import type { Span } from "../syntax/nodes";

export type { Phrase, PhrasePart, Place, Section, Span, TextEdit };

/** All that is reported about one function and the callback loops in it. It names no place outside of them. */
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
  /** The rule of each reported safe fix that moves work out of this loop. */
  readonly hoistable: readonly string[];
  /** Present when it is more than linear. */
  readonly cost?: LoopCost;
  /** Present when a comment exempts it from the limit on depth. */
  readonly isDepthIgnored?: true;
}

export interface LoopCost {
  /** Such as "O(orders × blocked)". */
  readonly text: string;
  /** The number of factors. */
  readonly degree: number;
  /** For putting loops in order: the product of the factors, at guessed sizes. */
  readonly estimate: number;
  /** Whether a factor comes from a built-in or a called function. */
  readonly hasHiddenLoop: boolean;
}

/** Repeated work, or a bug. */
export interface Finding {
  readonly rule: string;
  readonly span: Span;
  /** One line of plain text. */
  readonly message: string;
  readonly depth: number;
  /** Present when there is a fix. */
  readonly verdict?: "safe" | "assumed";
  /** Absent for a bug. */
  readonly payoff?: Payoff;
  /** For putting reports in order: the nanoseconds that a fix would save, at guessed sizes. Absent for a bug. */
  readonly saving?: number;
  /** From 0 to 1. Present if a profile has met the code. */
  readonly cpuShare?: number;
  /** Present when the code at `span` gives the same value on every pass. */
  readonly isInvariant?: true;
}

/** The content of a hover. */
export interface Explanation {
  readonly span: Span;
  readonly sections: readonly Section[];
  /** Present for costly work that a loop repeats and that cannot move: why not, in a sentence of plain text. */
  readonly blocker?: string;
}

export interface Fix {
  /** One line of plain text. That of an assumed fix names the assumption. */
  readonly title: string;
  /** Only a transformation is listed when it is refused. It then has no edits. */
  readonly verdict: "safe" | "assumed" | "refused";
  /** The id of a loop transformation, which is a refactoring on request. */
  readonly transformation?: string;
  /** A sentence on why it is refused. */
  readonly refusal?: string;
  /** The expression that it is about. */
  readonly span: Span;
  /** In order, never overlapping or touching. */
  readonly edits: readonly TextEdit[];
}

/** Which of the reported fixes to make. */
export interface FixScope {
  readonly minPayoff: Payoff;
  /** Whether to make the assumed ones too. */
  readonly assumed?: boolean;
  /** The ids of the rules whose fixes to leave out. */
  readonly without?: readonly string[];
  /** Where the reports start that are fixed whatever their payoff. */
  readonly hot?: readonly number[];
}

/** The fixes of a file that can be made at once. Making them may bring others to light. */
export interface HoistRound {
  readonly count: number;
  /** A sentence for each fix that rests on any. */
  readonly assumptions: readonly string[];
  readonly edits: readonly TextEdit[];
}
