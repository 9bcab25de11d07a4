import type ts from "typescript";
import type { Payoffs, Worth } from "../../cost/payoffs";
import { remember } from "../../graph/collections";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { anchorOf } from "../../invariants/anchor";
import { narrowsLaterCode } from "../../invariants/narrowing";
import type { Target } from "../../invariants/speculation";
import type { Assumption, Invariant, Judge } from "../../invariants/verdict";
import { isUnknownCall, type Verdicts } from "../../invariants/verdicts";
import { isFunctionLiteral } from "../../syntax/nodes";
import { formOf, type HoistForm } from "./forms";
import { Occurrences } from "./occurrences";

/** An expression that may be computed once for a loop, and how. */
export interface Hoist extends Target {
  readonly node: ts.Expression;
  /** `node` and its equals in the loop, in source order. */
  readonly occurrences: readonly ts.Expression[];
  readonly assumptions: readonly Assumption[];
  readonly worth: Worth;
  readonly form: HoistForm;
}

/** Decides, for the expressions of one routine, how far out and in which form they may go. */
export class Hoists {
  private readonly hoists = new Map<ts.Node, Hoist | undefined>();
  private occurrences: Occurrences | undefined;

  readonly fn: AnalyzedFunction;

  constructor(
    readonly verdicts: Verdicts,
    readonly payoffs: Payoffs,
  ) {
    this.fn = verdicts.fn;
  }

  of(node: ts.Expression): Hoist | undefined {
    return remember(this.hoists, node, () => {
      const reach = this.verdicts.reachOf(node);
      if (reach?.kind !== "reach" || narrowsLaterCode(this.fn, node)) return undefined;
      for (const { loop, verdict } of reach.levels.toReversed()) {
        const anchor = anchorOf(this.fn, loop);
        const hoist = anchor && this.plan(node, verdict, { loop, anchor });
        if (hoist && (!isFunctionLiteral(node) || hoist.form.kind === "statement")) return hoist;
      }
      return undefined;
    });
  }

  worthOf(node: ts.Expression, { assumptions }: Invariant, loop: Loop): Worth {
    const worth = this.payoffs.of(node, loop, this.payoffs.workOf(node));
    // What unknown code costs, and whether it is run for its effects, we cannot tell.
    return assumptions.some(isUnknownCall) ? { ...worth, payoff: "low", reason: "unknown cost" } : worth;
  }

  private plan(node: ts.Expression, verdict: Invariant, target: Target): Hoist {
    const judge: Judge = (other) => this.verdicts.verdictOn(other, target.loop);
    const worth = this.worthOf(node, verdict, target.loop);
    const equals = (this.occurrences ??= new Occurrences(this.fn)).of(node, verdict, target.loop, judge);
    const hoist = {
      ...target,
      node,
      occurrences: equals,
      assumptions: verdict.assumptions,
      worth,
    } as const;
    const form = formOf(this.fn, hoist, verdict, judge);
    return { ...hoist, form, occurrences: form.kind === "statement" && !form.servesEquals ? [node] : equals };
  }
}
