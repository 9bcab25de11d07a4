import ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import { workIn } from "../../cost/work";
import { remember } from "../../graph/collections";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { anchorOf } from "../../invariants/anchor";
import { asksForNews, isCandidate } from "../../invariants/candidates";
import { Identity } from "../../invariants/identity";
import { Invariance } from "../../invariants/invariance";
import { narrowsLaterCode } from "../../invariants/narrowing";
import { runsOnEveryPass, type Target } from "../../invariants/speculation";
import {
  type Assumption,
  type Blocked,
  type Invariant,
  isSafe,
  type Judge,
  type Verdict,
} from "../../invariants/verdict";
import { isFunctionLiteral } from "../../syntax/nodes";
import { formOf, type HoistForm } from "./forms";
import { Occurrences } from "./occurrences";

/** An expression that may be computed once for a loop, and how. */
export interface Hoist extends Target {
  readonly kind: "hoist";
  readonly node: ts.Expression;
  /** `node` and its equals in the loop, in source order. */
  readonly occurrences: readonly ts.Expression[];
  readonly assumptions: readonly Assumption[];
  readonly payoff: Payoff;
  readonly form: HoistForm;
}

/** The loops that an expression is invariant in, innermost first, with the verdict for each. */
export interface Reach {
  readonly kind: "reach";
  readonly levels: readonly { readonly loop: Loop; readonly verdict: Invariant }[];
}

/** Decides, for the expressions of one routine, how far out and in which form they may go. */
export class Hoists {
  private readonly invariance = new Map<Loop, Invariance>();
  private readonly verdicts = new Map<Loop, Map<ts.Node, Verdict>>();
  private readonly hoists = new Map<ts.Node, Hoist | undefined>();
  private identity: Identity | undefined;
  private occurrences: Occurrences | undefined;

  constructor(readonly fn: AnalyzedFunction) {}

  /** Whether `node`, or some of its steps, give equal results on every pass of `loop`, be they different objects. */
  invarianceOf(node: ts.Expression, loop: Loop, extent = this.fn.flow.extents.get(node)): Verdict {
    if (!extent) return { kind: "blocked", reason: "unsupported", at: node };
    const verdict = remember(this.invariance, loop, () => new Invariance(this.fn, loop)).of(extent, node);
    const news = verdict.kind === "invariant" && verdict.assumptions.find((a) => isUnknownCall(a) && asksForNews(a.at));
    return news ? { kind: "blocked", reason: "varies", at: news.at } : verdict;
  }

  /** Whether one result of `node` can serve every pass of `loop`. */
  verdictOn(node: ts.Expression, loop: Loop): Verdict {
    const known = remember(this.verdicts, loop, () => new Map());
    return remember(known, node, () => {
      const verdict = this.invarianceOf(node, loop);
      const extent = this.fn.flow.extents.get(node);
      if (verdict.kind === "blocked" || !extent || !this.fn.givesObjects(node)) return verdict;
      return (this.identity ??= new Identity(this.fn)).check(node, extent, verdict);
    });
  }

  /** Undefined for what is no candidate, or is in no loop. A safe verdict is never traded for a wider assumed one. */
  reachOf(node: ts.Node): Reach | Blocked | undefined {
    const step = this.fn.lastStepOf(node);
    const loops = step ? this.fn.loopsAround(step) : [];
    if (loops.length === 0 || !isCandidate(this.fn, node)) return undefined;
    return reachThrough(loops, (loop) => this.verdictOn(node, loop));
  }

  of(node: ts.Expression): Hoist | undefined {
    return remember(this.hoists, node, () => {
      const reach = this.reachOf(node);
      if (reach?.kind !== "reach" || narrowsLaterCode(this.fn, node)) return undefined;
      for (const { loop, verdict } of reach.levels.toReversed()) {
        const anchor = anchorOf(this.fn, loop);
        const hoist = anchor && this.plan(node, verdict, { loop, anchor });
        if (hoist && (!isFunctionLiteral(node) || hoist.form.kind === "statement")) return hoist;
      }
      return undefined;
    });
  }

  /** What unknown code costs, and whether it is run for its effects, we cannot tell. */
  payoffOf(node: ts.Expression, { assumptions }: Invariant, loop: Loop): Payoff {
    const { fn } = this;
    const extent = fn.flow.extents.get(node);
    const step = fn.lastStepOf(node);
    if (!extent || !step || assumptions.some(isUnknownCall)) return "low";
    // Text that is built in a branch is mostly a message, for a case that is rare.
    const isRare = !runsOnEveryPass(fn, step, loop);
    return workIn(fn, extent, (part) => !isRare || !ts.isTemplateExpression(part.node));
  }

  private plan(node: ts.Expression, verdict: Invariant, target: Target): Hoist {
    const judge: Judge = (other) => this.verdictOn(other, target.loop);
    const payoff = this.payoffOf(node, verdict, target.loop);
    const equals = (this.occurrences ??= new Occurrences(this.fn)).of(node, verdict, target.loop, judge);
    const hoist = {
      kind: "hoist",
      ...target,
      node,
      occurrences: equals,
      assumptions: verdict.assumptions,
      payoff,
    } as const;
    const form = formOf(this.fn, hoist, verdict, judge);
    return { ...hoist, form, occurrences: form.kind === "statement" && !form.servesEquals ? [node] : equals };
  }
}

export function reachThrough(loops: readonly Loop[], judge: (loop: Loop) => Verdict): Reach | Blocked {
  const levels: { loop: Loop; verdict: Invariant }[] = [];
  for (const loop of loops) {
    const verdict = judge(loop);
    if (verdict.kind === "blocked" && levels.length === 0) return verdict;
    if (verdict.kind === "blocked" || (levels.length > 0 && isSafe(levels[0].verdict) && !isSafe(verdict))) break;
    levels.push({ loop, verdict });
  }
  return { kind: "reach", levels };
}

function isUnknownCall(assumption: Assumption): boolean {
  return assumption.kind === "is pure" && assumption.cause === "call";
}
