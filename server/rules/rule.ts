// What a rule is. docs/architecture.md shows how to add one.
import type ts from "typescript";
import type { Payoff } from "../../shared/payoff";
import type { Costs } from "../cost/costs";
import type { Payoffs, Worth } from "../cost/payoffs";
import type { Draft } from "../edits/draft";
import type { AnalyzedFunction, Loop } from "../invariants/analyzed-function";
import type { Assumption } from "../invariants/verdict";
import type { Verdicts } from "../invariants/verdicts";
import type { Span } from "../syntax/nodes";
import { code, type Phrase, type Section } from "./phrases";

export interface RuleDescription {
  readonly id: string;
  readonly documentation: {
    /** One sentence of plain text. */
    readonly summary: string;
    /** Markdown: why it matters, and when the fix is assumed or withheld. */
    readonly description: string;
    /** A TypeScript module that the rule reports. */
    readonly before: string;
    /** That module after the fix, or as one would mend it by hand. */
    readonly after: string;
  };
}

export interface Rule<Subject extends ts.Node = ts.Node> extends RuleDescription {
  /** Sees each loop, and each expression that a loop repeats. It goes by syntax alone, since types are costly. */
  mayApply(node: ts.Node): node is Subject;
  planAt(node: Subject, context: RuleContext): Plan | undefined;

  /** What the function repeats because a loop elsewhere calls it. */
  plansForCalls?(context: RuleContext): readonly Plan[];
  /** For a rule that chooses among overlapping plans. Without it, each plan that is worth it is reported. */
  plansIn?(context: RuleContext, minPayoff: Payoff): readonly Plan[];
  /** The plans to offer for a selection in `node`, best first. Without it, those that the selection touches. */
  offersAt?(node: ts.Node, span: Span, context: RuleContext): readonly Plan[];
  /** For a rule with more to say than its plans. Without it, the hover explains the plan under the cursor. */
  explainAt?(node: ts.Node, context: RuleContext): Hover | undefined;
}

export interface RuleContext {
  readonly fn: AnalyzedFunction;
  readonly verdicts: Verdicts;
  readonly costs: Costs;
  readonly payoffs: Payoffs;
  /** Undefined if it is not worth the reader's time. A fix that cannot be written is taken away, and the report stays. */
  readonly toReport: (plan: Plan, minPayoff: Payoff) => Plan | undefined;
  /** In source order, the outer of two first. */
  reported(minPayoff: Payoff): readonly RulePlan[];
  /** For another function, or another graph of this one. Only `rules` report there. */
  contextFor(fn: AnalyzedFunction, rules?: readonly Rule[]): RuleContext;
}

export interface RulePlan {
  readonly rule: Rule;
  readonly plan: Plan;
}

/** What a rule has found, and what it would do about it. */
export interface Plan {
  /** The code that is reported. */
  readonly node: ts.Node;
  /** The outermost loop that the work would leave. */
  readonly loop: Loop;
  /** Absent for a bug, which is always reported. */
  readonly worth?: Worth;
  /** The fix is safe when there are none. */
  readonly assumptions: readonly (Assumption | StatedAssumption)[];
  /** The message's first sentence, without its full stop: the boldest assumption is added to it. */
  readonly claim: Phrase;
  /** Whole sentences that follow: what the fix does or, without a fix, what to do by hand. */
  readonly advice?: Phrase;
  /** The hover's first paragraph. Without it, the plan has no hover. */
  readonly explanation?: Phrase;
  readonly fix?: PlannedFix;

  /** The part of `node` that shows the hover, if the rest may have more to say for itself. */
  readonly head?: Span;
  /** Code that the plan does away with, in which later rules report nothing. */
  readonly subsumes?: readonly ts.Node[];
  /** The collection that the fix builds on. If an earlier rule moves that out of the loop, its fix comes first. */
  readonly operand?: ts.Node;
  /** Whether the plan for a twin nearby, with the same fix, says it all. This one keeps its hover and its fix. */
  readonly hasEarlierTwin?: boolean;
  /** Whether `node` itself gives the same value on every pass. The flow view marks such code. */
  readonly isInvariant?: true;
}

/** One that a rule puts in its own words, as a clause that can follow "assuming that". */
export interface StatedAssumption {
  readonly kind: "stated";
  readonly at: ts.Node;
  readonly clause: Phrase;
}

/** The assumption that the code at `at` is or does as `rest` says. */
export function stated(at: ts.Node, ...rest: Phrase): StatedAssumption {
  return { kind: "stated", at, clause: [code(at), ...rest] };
}

export interface PlannedFix extends Draft {
  /** In the imperative. The boldest assumption is added to it. */
  readonly title: Phrase;
  /** Present for the lazy form, `t ??= e`: why the work stays where it is. It can follow "It". */
  readonly whyLazy?: string;
}

export interface Hover {
  readonly span: Span;
  readonly sections: readonly Section[];
  /** Whether it gives way to what any other rule has to say. */
  readonly isAside?: boolean;
  /** Why the work at `span` cannot move, in a sentence of plain text. */
  readonly blocker?: string;
}
