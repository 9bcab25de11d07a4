// What evaluating an expression costs.
import ts from "typescript";
import { higherPayoff, type Payoff } from "../../shared/payoff";
import type { Extent, Step } from "../flow/flow-graph";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { nameOfAccess } from "../syntax/access";
import { isAccess } from "../syntax/nodes";

/** The most that one of the steps costs. `counts` may leave some out. */
export function workIn(fn: AnalyzedFunction, extent: Extent, counts: (step: Step) => boolean = () => true): Payoff {
  const steps = fn.stepsIn(extent).filter((step) => mayBeCostly(fn, step) && counts(step));
  const effects = steps.flatMap((step) => fn.effectsAt(step));
  return effects.map((effect) => (effect.kind === "work" ? effect.payoff : "low")).reduce(higherPayoff, "low");
}

/** Goes by declarations alone. A getter that merely could stand behind a property does not make it costly. */
export function mayBeCostly({ project }: AnalyzedFunction, { kind, node }: Step): boolean {
  if (kind !== "evaluate") return false;
  if (ts.isArrayLiteralExpression(node)) return node.elements.some(ts.isSpreadElement);
  if (ts.isObjectLiteralExpression(node)) return node.properties.some(ts.isSpreadAssignment);
  if (isAccess(node)) return project.members.isGetter(node.expression, nameOfAccess(node));
  if (!ts.isCallExpression(node)) return ts.isNewExpression(node) || ts.isTemplateExpression(node);
  if (project.callees.borrowedBy(node)) return true;
  const { builtins, routines } = project.callees.of(node.expression);
  return (
    routines.length > 0 ||
    builtins.some(({ row }) => row.cost) ||
    (builtins.length > 0 && node.arguments.some(ts.isSpreadElement))
  );
}
