import type ts from "typescript";
import { isAtLeast, type Payoff } from "../../shared/payoff";
import type { Costs } from "../cost/costs";
import { degreeOf, estimateOfTerm, formulaOf, type Term } from "../cost/size";
import { rewrite } from "../edits/rewrite";
import type { Project } from "../effects/project";
import { keywordSpanOf } from "../flow/loops";
import { append } from "../graph/collections";
import { AnalyzedFunction, type Loop } from "../invariants/analyzed-function";
import { endlessConditionOf } from "../invariants/conditions";
import { isSafe } from "../invariants/verdict";
import { maxDepth } from "../rules/max-depth";
import { Planner } from "../rules/planner";
import type { Plan, RulePlan } from "../rules/rule";
import { explainTransformations } from "../rules/transformations/offers";
import { messageOf, titleOf } from "../rules/wording";
import { covers, type Span, spanOf } from "../syntax/nodes";
import type { Routine } from "../syntax/routines";
import { explainBranch } from "./branch-hover";
import type { IsIgnored } from "./ignore";
import { explainLoop } from "./loop-hover";
import { refactoringsAt } from "./refactorings";
import type { Explanation, Finding, Fix, FixScope, LoopCost, RoutineReport } from "./report";

/** What there is to say about one routine and the callbacks that are loops in it. */
export class RoutineInsight {
  private readonly fn: AnalyzedFunction;
  private readonly planner: Planner;

  constructor(
    private readonly project: Project,
    private readonly costs: Costs,
    routine: Routine,
    private readonly isIgnored: IsIgnored,
  ) {
    this.fn = new AnalyzedFunction(project, routine);
    this.planner = new Planner(this.fn, costs, isIgnored);
  }

  report(minPayoff: Payoff): RoutineReport {
    const { fn } = this;
    const costs = this.costs.ofLoopsIn(fn.routine);
    const reported = this.planner.reported(minPayoff);
    const hoistable = new Map<ts.Node, string[]>();
    for (const { rule, plan } of reported.filter(({ plan }) => plan.worth && verdictOf(plan) === "safe")) {
      for (const { node } of loopsLeftBy(fn, plan)) append(hoistable, node, rule.id);
    }
    const loops = fn.flow.sourceLoops.map((loop) => {
      const cost = costs.get(loop);
      return {
        span: keywordSpanOf(loop.node),
        isCallback: !!loop.callback,
        hoistable: hoistable.get(loop.node) ?? [],
        ...(cost && { cost: describeCost(cost) }),
        ...(this.isIgnored(loop.node, maxDepth.id) && { isDepthIgnored: true as const }),
      };
    });
    return { loops, findings: reported.map((found) => this.findingFor(found)) };
  }

  plansToFix({ minPayoff, assumed, without, hot = [] }: FixScope): Plan[] {
    const isHot = ({ node, worth }: Plan): boolean =>
      !!worth && !isAtLeast(worth.payoff, minPayoff) && hot.includes(node.getStart());
    const plans = [
      ...this.savingsOf(minPayoff, without),
      ...(hot.length > 0 ? this.savingsOf("low", without).filter(isHot) : []),
    ];
    return plans.filter((plan) => plan.fix && (assumed || isSafe(plan)));
  }

  /** `node` is the innermost one at `offset`. */
  explain(node: ts.Node, offset: number): Explanation | undefined {
    const { fn, planner } = this;
    const loop = fn.flow.sourceLoops.find((other) => covers(keywordSpanOf(other.node), offset));
    const hover = planner.explainAt(node, offset);
    const parts = [hover, explainBranch(planner.verdicts, node, offset)];
    if (loop) {
      const repeating = fn.loops.find((other) => other.node === loop.node);
      const facts = {
        ranges: this.costs.rangesOf(fn.routine),
        cost: this.costs.ofLoopsIn(fn.routine).get(loop),
        plans: byLoopLeft(fn, this.savingsOf("medium")).get(loop.node) ?? [],
        isEndless: !!repeating && !!endlessConditionOf(planner.verdicts, repeating),
      };
      const { span, sections } = explainLoop(fn, loop, facts);
      parts.push({ span, sections: [...sections, ...explainTransformations(fn, loop.node)] });
    }
    const [first, ...others] = parts.filter((part) => !!part);
    return (
      first && {
        span: first.span,
        sections: [first, ...others].flatMap(({ sections }) => sections),
        blocker: hover?.blocker,
      }
    );
  }

  fixesAt(node: ts.Node, span: Span): Fix[] {
    const fixes = this.planner.offersAt(node, span).flatMap((plan): Fix[] => {
      const { fix, assumptions } = plan;
      const edits = fix ? rewrite(this.project, [fix]).edits : [];
      const verdict = verdictOf(plan);
      return fix && verdict && edits.length > 0
        ? [{ title: titleOf(fix, assumptions), verdict, span: spanOf(plan.node), edits }]
        : [];
    });
    return [...fixes, ...refactoringsAt(this.fn, node, span)];
  }

  /** The reported plans, bugs aside. */
  private savingsOf(minPayoff: Payoff, without: readonly string[] = []): Plan[] {
    return this.planner
      .reported(minPayoff)
      .flatMap(({ rule, plan }) => (plan.worth && !without.includes(rule.id) ? plan : []));
  }

  private findingFor({ rule, plan }: RulePlan): Finding {
    const { node, worth, isInvariant } = plan;
    const verdict = verdictOf(plan);
    return {
      rule: rule.id,
      span: spanOf(node),
      message: messageOf(plan),
      depth: loopsLeftBy(this.fn, plan)[0].natural.depth,
      ...(verdict && { verdict }),
      ...(worth && { payoff: worth.payoff, saving: worth.saving }),
      ...(isInvariant && { isInvariant }),
    };
  }
}

/** For each loop, the plans that move work out of it. */
function byLoopLeft(fn: AnalyzedFunction, plans: readonly Plan[]): Map<ts.Node, Plan[]> {
  const byLoop = new Map<ts.Node, Plan[]>();
  for (const plan of plans) for (const { node } of loopsLeftBy(fn, plan)) append(byLoop, node, plan);
  return byLoop;
}

/** Innermost first. A plan that is about a loop as a whole leaves only that. */
function loopsLeftBy(fn: AnalyzedFunction, { node, loop }: Plan): Loop[] {
  const step = fn.lastStepOf(node);
  const around = step ? fn.loopsAround(step) : [];
  return around.includes(loop) ? around.slice(0, around.indexOf(loop) + 1) : [loop];
}

function verdictOf(plan: Plan): Finding["verdict"] {
  return plan.fix && (isSafe(plan) ? "safe" : "assumed");
}

function describeCost(term: Term): LoopCost {
  return {
    text: formulaOf(term),
    degree: degreeOf(term),
    estimate: estimateOfTerm(term),
    hasHiddenLoop: term.some(({ isHidden }) => isHidden),
  };
}
