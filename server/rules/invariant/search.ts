import ts from "typescript";
import { isAtLeast, type Payoff } from "../../../shared/payoff";
import { mayBeCostly } from "../../cost/work";
import type { Step } from "../../flow/flow-graph";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { isCandidate } from "../../invariants/candidates";
import { varyingOperandIn } from "../../invariants/operands";
import { isSafe } from "../../invariants/verdict";
import { type Span, walk } from "../../syntax/nodes";
import type { Plan, RuleContext } from "../rule";
import type { Hoists } from "./hoists";
import { planFor } from "./plan";

/** The largest invariant expressions of a function that are worth reporting, without their parts and repeats. */
export function largestInvariants(hoists: Hoists, context: RuleContext, minPayoff: Payoff): Plan[] {
  const { fn } = hoists;
  const promising = withAncestors(
    fn,
    fn.flow.steps.filter((step) => isPromising(fn, step, minPayoff)),
  );
  const covered = new Set<ts.Node>();

  const largestIn = (root: ts.Node, minProof: number): Plan[] => {
    const found: Plan[] = [];
    walk(root, (node) => {
      if (!promising.has(node) || covered.has(node)) return false;
      const whole = isCandidate(fn, node) && mayPay(hoists, node, minPayoff) ? planFor(hoists, node) : undefined;
      const plan = whole && context.toReport(whole, minPayoff);
      if (!plan || proofOf(plan) < minProof) return true;
      // A part that saves as much, and has a better fix, is the better advice.
      const parts = proofOf(plan) < SAFE ? largestIn(node, proofOf(plan) + 1) : [];
      const savesAsMuch = ({ worth }: Plan): boolean => isAtLeast(worth?.payoff ?? "low", plan.worth?.payoff ?? "low");
      const chosen = parts.some(savesAsMuch) ? parts : [plan];
      if (root === fn.routine) for (const other of chosen.flatMap(({ subsumes = [] }) => subsumes)) covered.add(other);
      found.push(...chosen);
      return false;
    });
    return found;
  };
  return largestIn(fn.routine, 0);
}

/** Proving that it is invariant takes the effects of the whole function, and its worth mostly does not. */
function mayPay({ fn, payoffs }: Hoists, node: ts.Expression, minPayoff: Payoff): boolean {
  if (minPayoff === "low") return true;
  const [step, extent] = [fn.lastStepOf(node), fn.flow.extents.get(node)];
  const loops = step ? fn.loopsAround(step) : [];
  if (!extent || loops.length === 0 || varyingOperandIn(fn, extent, node, loops[0])) return false;
  const work = payoffs.workOf(node);
  return loops.some((loop) => isAtLeast(payoffs.of(node, loop, work).payoff, minPayoff));
}

const SAFE = 2;

/** From 0 for a plan without a fix. */
function proofOf(plan: Plan): number {
  return plan.fix ? (isSafe(plan) ? SAFE : 1) : 0;
}

/** False if no finding of `minPayoff` can touch `span`. That is far quicker to tell than what the findings are. */
export function mayHaveFindingAt(fn: AnalyzedFunction, span: Span, minPayoff: Payoff): boolean {
  const outermost: ts.Node[] = [];
  walk(fn.routine, (node) => {
    if (node.end < span.start || span.end < node.pos) return false;
    const isOutermost = node !== fn.routine && ts.isExpression(node);
    if (isOutermost) outermost.push(node);
    return !isOutermost;
  });
  const [start, end] = [outermost.at(0)?.pos ?? 0, outermost.at(-1)?.end ?? 0];
  return fn.flow.steps.some(
    (step) => start <= step.node.pos && step.node.end <= end && isPromising(fn, step, minPayoff),
  );
}

/** Whether a step may be the costly part of a finding. Most routines have none, and then need no further analysis. */
function isPromising(fn: AnalyzedFunction, step: Step, minPayoff: Payoff): boolean {
  const { kind, node, block } = step;
  if (kind !== "evaluate" || block === undefined || fn.flow.loopNest.depthOf(block) === 0) return false;
  if (minPayoff === "low") return true;
  if (ts.isExpressionStatement(node.parent) || ts.isBinaryExpression(node)) return false;
  const extent = fn.flow.extents.get(node);
  const [loop] = fn.loopsAround(step);
  return !!extent && !!loop && !varyingOperandIn(fn, extent, node, loop) && mayBeCostly(fn.project, step);
}

function withAncestors({ routine }: AnalyzedFunction, steps: readonly Step[]): Set<ts.Node> {
  const nodes = new Set<ts.Node>([routine]);
  for (const step of steps) for (let node: ts.Node = step.node; !nodes.has(node); node = node.parent) nodes.add(node);
  return nodes;
}
