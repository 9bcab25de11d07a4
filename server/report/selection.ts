import type ts from "typescript";
import { isAtLeast } from "../../shared/payoff";
import { substitutionOf } from "../invariants/substitutions";
import { isSafe } from "../invariants/verdict";
import type { Plan } from "../rules/invariant/edit";
import type { Hoists } from "../rules/invariant/hoists";
import { type Span, spanOf, unwrap } from "../syntax/nodes";
import { expressionsAround } from "./expression-hover";

/** A menu with more is no help. */
const MAX_PLANS = 6;

/** The fixes for a selection or a cursor in `node`, best first. `reported` are the routine's findings. */
export function plansAt(hoists: Hoists, node: ts.Node, span: Span, reported: readonly Plan[]): Plan[] {
  const around = expressionsAround(node, hoists.fn);
  const isSafeHere = (outer: ts.Expression): boolean => {
    const reach = hoists.reachOf(outer);
    return reach?.kind === "reach" && isSafe(reach.levels[0].verdict);
  };
  const outermost = (test: (outer: ts.Expression) => boolean): Plan | undefined => {
    const found = around.findLast((outer) => test(outer) && hoists.of(outer));
    return found && hoists.of(found);
  };
  const selected = span.start < span.end && around.length > 0 ? hoists.of(unwrap(around[0])) : undefined;
  const touches = (other: ts.Node): boolean => spanOf(other).start <= span.end && span.start <= other.end;
  const findings = reported.filter((plan) => (plan.kind === "hoist" ? plan.occurrences : [plan.node]).some(touches));
  const largestSafe = outermost(isSafeHere);
  const largest = outermost(() => true);
  const isBetter =
    largest && (!largestSafe || !isAtLeast(largestSafe.payoff, largest.payoff) || span.start === span.end);
  const substitutions = around.slice(0, 3).flatMap((outer) => substitutionOf(hoists, outer) ?? []);

  const plans = [selected, ...findings, largestSafe, ...substitutions, isBetter ? largest : undefined].filter(
    (plan) => !!plan,
  );
  const isRepeat = (plan: Plan, other: Plan): boolean =>
    plan.kind === other.kind &&
    (plan.node === other.node || (other.kind === "hoist" && other.occurrences.includes(plan.node)));
  return plans
    .filter((plan, index) => !plans.slice(0, index).some((other) => isRepeat(plan, other)))
    .slice(0, MAX_PLANS);
}
