import type ts from "typescript";
import { isAtLeast, type Payoff } from "../../shared/payoff";
import type { Costs } from "../cost/costs";
import { degreeOf, formulaOf, type Term } from "../cost/size";
import { rewrite } from "../edits/rewrite";
import type { Project } from "../effects/project";
import { keywordSpanOf } from "../flow/loops";
import { append, remember } from "../graph/collections";
import { AnalyzedFunction } from "../invariants/analyzed-function";
import { endlessConditionOf } from "../invariants/conditions";
import { isSafe } from "../invariants/verdict";
import type { Plan } from "../rules/invariant/edit";
import { Hoists } from "../rules/invariant/hoists";
import { type Span, spanOf } from "../syntax/nodes";
import type { Routine } from "../syntax/routines";
import { explainBranch } from "./branch-hover";
import { explainExpression } from "./expression-hover";
import { explainLoop } from "./loop-hover";
import { mayHaveOpportunityAt, opportunitiesIn } from "./opportunities";
import { code, plainText } from "./phrases";
import type { EndlessLoop, Explanation, Fix, LoopCost, Opportunity, RoutineReport } from "./report";
import { plansAt } from "./selection";
import { messageOf, titleOf } from "./wording";

/** What there is to say about one routine and the callbacks that are loops in it. */
export class RoutineInsight {
  private readonly fn: AnalyzedFunction;
  private readonly hoists: Hoists;
  private readonly plans = new Map<Payoff, readonly Plan[]>();

  constructor(
    private readonly project: Project,
    private readonly costs: Costs,
    routine: Routine,
    private readonly isIgnored: (node: ts.Node) => boolean,
  ) {
    this.fn = new AnalyzedFunction(project, routine);
    this.hoists = new Hoists(this.fn);
  }

  report(minPayoff: Payoff): RoutineReport {
    const { fn } = this;
    const costs = this.costs.ofLoopsIn(fn.routine);
    const hoistable = byLoopLeft(fn, this.plansOf("medium").filter(isSafe));
    const loops = fn.flow.sourceLoops.map((loop) => {
      const cost = costs.get(loop);
      return {
        span: keywordSpanOf(loop.node),
        isCallback: !!loop.callback,
        hoistable: hoistable.get(loop.node)?.length ?? 0,
        ...(cost && { cost: describeCost(cost) }),
      };
    });
    const findings = [...this.plansOf(minPayoff).map((plan) => this.findingFor(plan)), ...this.endlessLoops()];
    return { loops, findings };
  }

  plansOf(minPayoff: Payoff): readonly Plan[] {
    if (minPayoff === "high") return this.plansOf("medium").filter(({ payoff }) => isAtLeast(payoff, minPayoff));
    return remember(this.plans, minPayoff, () => opportunitiesIn(this.hoists, minPayoff, this.isIgnored));
  }

  /** `node` is the innermost one at `offset`. */
  explain(node: ts.Node, offset: number): Explanation | undefined {
    const { fn, hoists } = this;
    const loop = fn.flow.sourceLoops.find((other) => covers(keywordSpanOf(other.node), offset));
    const branch = explainBranch(hoists, node, offset);
    const expression = explainExpression(hoists, node);
    const parts = [expression, branch];
    if (loop) {
      const repeating = fn.loops.find((other) => other.node === loop.node);
      const facts = {
        ranges: this.costs.rangesOf(fn.routine),
        cost: this.costs.ofLoopsIn(fn.routine).get(loop),
        plans: byLoopLeft(fn, this.plansOf("medium")).get(loop.node) ?? [],
        isEndless: !!repeating && !!endlessConditionOf(hoists, repeating),
      };
      parts.push(explainLoop(fn, loop, facts));
    }
    const [first, ...others] = parts.filter((part) => !!part);
    return first && { span: first.span, sections: [first, ...others].flatMap(({ sections }) => sections) };
  }

  fixesAt(node: ts.Node, span: Span): Fix[] {
    const reported = mayHaveOpportunityAt(this.fn, span, "medium") ? this.plansOf("medium") : [];
    return plansAt(this.hoists, node, span, reported).flatMap((plan) => {
      const { edits } = rewrite(this.project, [plan]);
      return edits.length > 0
        ? [{ title: titleOf(plan), verdict: verdictOf(plan), span: spanOf(plan.node), edits }]
        : [];
    });
  }

  private findingFor(plan: Plan): Opportunity {
    return {
      rule: plan.kind === "hoist" ? "invariant" : plan.kind,
      span: spanOf(plan.node),
      message: messageOf(plan),
      depth: this.fn.flow.loopNest.depthOf(this.fn.lastStepOf(plan.node)?.block ?? 0),
      verdict: verdictOf(plan),
      payoff: plan.payoff,
    };
  }

  private endlessLoops(): EndlessLoop[] {
    return this.fn.loops.flatMap((loop) => {
      const condition = endlessConditionOf(this.hoists, loop);
      if (!condition || this.isIgnored(condition)) return [];
      const message = plainText([
        code(condition),
        " never changes in this loop, and nothing else leaves it: once entered, it does not end.",
      ]);
      return [{ rule: "endless-loop", span: spanOf(condition), message, depth: loop.natural.depth }];
    });
  }
}

/** For each loop, the plans that move work out of it. */
function byLoopLeft(fn: AnalyzedFunction, plans: readonly Plan[]): Map<ts.Node, Plan[]> {
  const byLoop = new Map<ts.Node, Plan[]>();
  for (const plan of plans) {
    const step = fn.lastStepOf(plan.node);
    const around = step ? fn.loopsAround(step) : [];
    for (const { node } of around.slice(0, around.indexOf(plan.loop) + 1)) append(byLoop, node, plan);
  }
  return byLoop;
}

function describeCost(term: Term): LoopCost {
  return { text: formulaOf(term), degree: degreeOf(term), hasHiddenLoop: term.some(({ isHidden }) => isHidden) };
}

function verdictOf(plan: Plan): Fix["verdict"] {
  return isSafe(plan) ? "safe" : "assumed";
}

function covers({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}
