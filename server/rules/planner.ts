import type ts from "typescript";
import { isAtLeast, type Payoff } from "../../shared/payoff";
import type { Costs } from "../cost/costs";
import { Payoffs } from "../cost/payoffs";
import { type Fence, fenceAgainst } from "../edits/fences";
import { rewrite } from "../edits/rewrite";
import { remember } from "../graph/collections";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { Verdicts } from "../invariants/verdicts";
import { covers, encloses, type Span, spanOf, touches } from "../syntax/nodes";
import { isTestFile } from "../syntax/test-files";
import { RULES, RULES_FOR_BUGS } from "./list";
import { BY_HAND, explainPlan } from "./plan-hover";
import type { Hover, Plan, Rule, RuleContext, RulePlan } from "./rule";

/** A menu with more is no help. */
const MAX_OFFERS = 6;

/** Runs the rules on one function. */
export class Planner implements RuleContext {
  readonly verdicts: Verdicts;
  readonly payoffs: Payoffs;
  private readonly subjects = new Map<Rule, readonly ts.Node[]>();
  private readonly plans = new Map<Rule, Map<ts.Node, Plan | undefined>>();
  private readonly plansForCalls = new Map<Rule, readonly Plan[]>();
  private readonly reports = new Map<Payoff, readonly RulePlan[]>();
  private repeated: readonly ts.Node[] | undefined;

  constructor(
    readonly fn: AnalyzedFunction,
    readonly costs: Costs,
    private readonly isIgnored: (node: ts.Node, rule?: string) => boolean,
    private readonly rules: readonly Rule[] = RULES,
  ) {
    this.verdicts = new Verdicts(fn);
    this.payoffs = new Payoffs(fn, costs);
  }

  readonly toReport = (plan: Plan, minPayoff: Payoff): Plan | undefined => {
    const { node, worth, fix } = plan;
    if ((worth && !isAtLeast(worth.payoff, minPayoff)) || plan.hasEarlierTwin || this.isIgnored(node)) return undefined;
    const isHigh = !worth || worth.payoff === "high";
    // The lazy form costs the reader something, and makes cheap code slower.
    if (!isHigh && (!fix || fix.whyLazy)) return undefined;
    if (!fix) return advised(plan, worth && fenceAgainst(node.getSourceFile(), [spanOf(node)]));
    const { changes, stopped } = rewrite(this.fn.project, [fix]);
    if (changes.size > 0) return plan;
    const fence = stopped.get(fix);
    if (!isHigh || (fence && !fence.advice)) return undefined;
    return advised({ ...plan, fix: undefined, advice: plan.advice ?? BY_HAND }, fence);
  };

  contextFor(fn: AnalyzedFunction, rules: readonly Rule[] = []): RuleContext {
    return new Planner(fn, this.costs, this.isIgnored, rules);
  }

  reported(minPayoff: Payoff): readonly RulePlan[] {
    if (minPayoff === "high") return this.reported("medium").filter(({ plan }) => plan.worth?.payoff !== "medium");
    return remember(this.reports, minPayoff, () => {
      const found: RulePlan[] = [];
      const seeksOnlyBugs = minPayoff !== "low" && isTestFile(this.fn.routine.getSourceFile());
      for (const rule of this.rules.filter((rule) => !seeksOnlyBugs || RULES_FOR_BUGS.includes(rule))) {
        const earlier = found.map(({ plan }) => plan).filter(({ subsumes }) => subsumes);
        const plans =
          rule.plansIn?.(this, minPayoff) ?? this.plansOf(rule).flatMap((plan) => this.toReport(plan, minPayoff) ?? []);
        for (const plan of plans)
          if (!plan.worth || !earlier.some((other) => supersedes(other, plan))) found.push({ rule, plan });
      }
      // A plan that is silenced by its rule's name still keeps other rules from reporting the same waste.
      const shown = found.filter(({ rule, plan }) => !this.isIgnored(plan.node, rule.id));
      return shown.sort(({ plan: a }, { plan: b }) => a.node.getStart() - b.node.getStart() || b.node.end - a.node.end);
    });
  }

  /** The plans with a fix for a selection or a cursor in `node`, best first. */
  offersAt(node: ts.Node, span: Span): Plan[] {
    const isTouched = (other: ts.Node): boolean => touches(other, span);
    const offers = RULES.flatMap(
      (rule) =>
        rule.offersAt?.(node, span, this) ?? this.plansOf(rule, isTouched).filter((plan) => isTouched(plan.node)),
    );
    return offers.filter(({ fix }) => fix).slice(0, MAX_OFFERS);
  }

  explainAt(node: ts.Node, offset: number): Hover | undefined {
    let aside: Hover | undefined;
    for (const rule of RULES) {
      const hover = rule.explainAt ? rule.explainAt(node, this) : this.explainPlanAt(rule, offset);
      if (hover && !hover.isAside) return hover;
      aside ??= hover;
    }
    return aside;
  }

  private explainPlanAt(rule: Rule, offset: number): Hover | undefined {
    const plan = this.plansOf(rule, (node) => covers(spanOf(node), offset)).find(
      ({ explanation, head, node }) => explanation && covers(head ?? spanOf(node), offset),
    );
    return plan && { span: spanOf(plan.node), sections: explainPlan(this.fn.project, plan) };
  }

  /** The inner of two expressions comes first, as it is evaluated first. */
  private plansOf(rule: Rule, isWanted: (node: ts.Node) => boolean = () => true): Plan[] {
    const subjects = remember(this.subjects, rule, () =>
      (this.repeated ??= repeatedIn(this.fn)).filter((node) => rule.mayApply(node)),
    );
    const plans = remember(this.plans, rule, () => new Map());
    const forCalls = remember(this.plansForCalls, rule, () => rule.plansForCalls?.(this) ?? []);
    return [
      ...subjects.filter(isWanted).flatMap((node) => remember(plans, node, () => rule.planAt(node, this)) ?? []),
      ...forCalls.filter(({ node }) => isWanted(node)),
    ];
  }
}

/** The rule says what to do, and the fence says where. */
function advised(plan: Plan, fence: Fence | undefined): Plan {
  return fence?.advice ? { ...plan, advice: [...(plan.advice ? [...plan.advice, " "] : []), fence.advice] } : plan;
}

function repeatedIn({ flow, loops }: AnalyzedFunction): ts.Node[] {
  const steps = flow.steps.filter(({ block }) => block !== undefined && flow.loopNest.depthOf(block) > 0);
  return [...new Set([...steps, ...loops].map(({ node }) => node))];
}

function supersedes({ subsumes = [], worth }: Plan, { node, operand }: Plan): boolean {
  const subject = operand && worth?.payoff !== "low" ? operand : node;
  return subsumes.some((other) => encloses(other, subject));
}
