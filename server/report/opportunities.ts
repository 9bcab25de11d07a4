import ts from "typescript";
import { isAtLeast, type Payoff } from "../../shared/payoff";
import { mayBeCostly } from "../cost/work";
import { rewrite } from "../edits/rewrite";
import type { Step } from "../flow/flow-graph";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { isCandidate } from "../invariants/candidates";
import { varyingOperandIn } from "../invariants/operands";
import { mayBeSubstituted, substitutionOf } from "../invariants/substitutions";
import { isSafe } from "../invariants/verdict";
import type { Plan } from "../rules/invariant/edit";
import type { Hoists } from "../rules/invariant/hoists";
import { type Span, unwrap, walk } from "../syntax/nodes";

/** The fixes worth reporting in one routine: the largest invariant expressions, without their parts and repeats. */
export function opportunitiesIn(hoists: Hoists, minPayoff: Payoff, isIgnored: (node: ts.Node) => boolean): Plan[] {
  const { fn } = hoists;
  const promising = withAncestors(
    fn,
    fn.flow.steps.filter((step) => isPromising(fn, step, minPayoff)),
  );
  const covered = new Set<ts.Node>();
  const isWorthIt = (plan: Plan | undefined): plan is Plan =>
    !!plan &&
    isAtLeast(plan.payoff, minPayoff) &&
    !isIgnored(plan.node) &&
    !isSlower(plan) &&
    rewrite(fn.project, [plan]).changes.size > 0;

  /** A list that is built in the loop is hoisted first. */
  const isReported = (list: ts.Expression): boolean => {
    if (covered.has(list)) return true;
    const hoist = promising.has(list) ? hoists.of(list) : undefined;
    return isWorthIt(hoist) && hoist.payoff !== "low";
  };

  /** The largest hoists in `root` that pass `test`, and the substitutions between them. */
  const search = (root: ts.Node, test: (plan: Plan) => boolean): Plan[] => {
    const found: Plan[] = [];
    walk(root, (node) => {
      if (!promising.has(node) || covered.has(node)) return false;
      if (!isCandidate(fn, node)) return true;
      const hoist = hoists.of(node);
      if (isWorthIt(hoist) && test(hoist)) {
        // A safe part that saves as much is the better advice.
        const parts = isSafe(hoist) ? [] : search(node, (part) => part.kind === "hoist" && isSafe(part));
        const chosen = parts.some(({ payoff }) => isAtLeast(payoff, hoist.payoff)) ? parts : [hoist];
        if (root === fn.routine) for (const other of chosen.flatMap(occurrencesOf)) covered.add(other);
        found.push(...chosen);
        return false;
      }
      const substitution =
        mayBeSubstituted(node) && !isReported(unwrap(node.expression.expression))
          ? substitutionOf(hoists, node)
          : undefined;
      if (isWorthIt(substitution) && test(substitution)) found.push(substitution);
      return true;
    });
    return found;
  };
  return search(fn.routine, () => true);
}

/** False if no finding of `minPayoff` can touch `span`. That is far quicker to tell than what the findings are. */
export function mayHaveOpportunityAt(fn: AnalyzedFunction, span: Span, minPayoff: Payoff): boolean {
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
  if (minPayoff === "low" || mayBeSubstituted(node)) return true;
  if (ts.isExpressionStatement(node.parent) || ts.isBinaryExpression(node)) return false;
  const extent = fn.flow.extents.get(node);
  const [loop] = fn.loopsAround(step);
  return !!extent && !!loop && !varyingOperandIn(fn, extent, node, loop) && mayBeCostly(fn, step);
}

function withAncestors({ routine }: AnalyzedFunction, steps: readonly Step[]): Set<ts.Node> {
  const nodes = new Set<ts.Node>([routine]);
  for (const step of steps) for (let node: ts.Node = step.node; !nodes.has(node); node = node.parent) nodes.add(node);
  return nodes;
}

function occurrencesOf(plan: Plan): readonly ts.Node[] {
  return plan.kind === "hoist" ? plan.occurrences : [];
}

/** A lazy edit makes cheap code slower, so it is made only on request. */
function isSlower(plan: Plan): boolean {
  return plan.payoff === "low" && (plan.kind !== "hoist" || plan.form.kind === "lazy");
}
