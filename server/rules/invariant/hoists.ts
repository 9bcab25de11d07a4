import ts from "typescript";
import { isAtLeast } from "../../../shared/payoff";
import type { Payoffs, Worth } from "../../cost/payoffs";
import { neighbourOf } from "../../edits/semicolons";
import { remember } from "../../graph/collections";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { anchorOf } from "../../invariants/anchor";
import { narrowsLaterCode } from "../../invariants/narrowing";
import type { Target } from "../../invariants/speculation";
import type { Assumption, Invariant, Judge } from "../../invariants/verdict";
import { isUnknownCall, type Verdicts } from "../../invariants/verdicts";
import { namesIn } from "../../syntax/names";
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
      let lazy: Hoist | undefined;
      for (const { loop, verdict } of reach.levels.toReversed()) {
        const anchor = anchorOf(this.fn, loop);
        const hoist = anchor && this.plan(node, verdict, { loop, anchor });
        if (!hoist || (isFunctionLiteral(node) && hoist.form.kind !== "statement")) continue;
        if (hoist.form.kind === "lazy") lazy ??= hoist;
        else if (!lazy || this.savesEnough(node, loop, lazy.worth)) return hoist;
      }
      return lazy && this.servesInnerLoop(node, lazy.worth)
        ? { ...lazy, worth: { ...lazy.worth, payoff: "medium", reason: "hoisted once" } }
        : lazy;
    });
  }

  worthOf(node: ts.Expression, { assumptions }: Invariant, loop: Loop): Worth {
    const worth = this.payoffs.of(node, loop, this.payoffs.workOf(node));
    // What unknown code costs, and whether it is run for its effects, we cannot tell.
    return assumptions.some(isUnknownCall) ? { ...worth, payoff: "low", reason: "unknown cost" } : worth;
  }

  /** Whether a plain constant ahead of the inner `loop` does well enough to spare the reader a lazy one further out. */
  private savesEnough(node: ts.Expression, loop: Loop, { payoff }: Worth): boolean {
    const passes = this.payoffs.passesOf(loop);
    const isOverChildren = passes.kind === "named" && passes.isChild;
    return !isOverChildren && isAtLeast(this.payoffs.of(loop.node, loop, this.payoffs.workOf(node)).payoff, payoff);
  }

  /** Whether `node` already stands where that choice would put it. */
  private servesInnerLoop(node: ts.Expression, worth: Worth): boolean {
    const statement = ts.isVariableDeclaration(node.parent) ? node.parent.parent.parent : undefined;
    const next = statement && neighbourOf(statement, 1);
    const loop = next && this.fn.loops.find((other) => anchorOf(this.fn, other)?.node === next);
    const name = ts.isVariableDeclaration(node.parent) ? node.parent.name.getText() : "";
    return !!loop && namesIn(loop.node).has(name) && this.savesEnough(node, loop, worth);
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
    const form = formOf(this.fn, this.payoffs, hoist, verdict, judge);
    return { ...hoist, form, occurrences: form.kind === "statement" && !form.servesEquals ? [node] : equals };
  }
}
