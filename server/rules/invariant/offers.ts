import type ts from "typescript";
import { isAtLeast } from "../../../shared/payoff";
import { isSafe } from "../../invariants/verdict";
import { type Span, touches, unwrap } from "../../syntax/nodes";
import { expressionsAround } from "../around";
import type { Plan } from "../rule";
import type { Hoist, Hoists } from "./hoists";

/** The hoists for a selection or a cursor in `node`, best first. `reported` are the function's findings. */
export function hoistsAt(hoists: Hoists, node: ts.Node, span: Span, reported: readonly Plan[]): Hoist[] {
  const around = expressionsAround(node, hoists.fn);
  const isSafeHere = (outer: ts.Expression): boolean => {
    const reach = hoists.verdicts.reachOf(outer);
    return reach?.kind === "reach" && isSafe(reach.levels[0].verdict);
  };
  const outermost = (test: (outer: ts.Expression) => boolean): Hoist | undefined => {
    const found = around.findLast((outer) => test(outer) && hoists.of(outer));
    return found && hoists.of(found);
  };

  const selected = span.start < span.end && around.length > 0 ? hoists.of(unwrap(around[0])) : undefined;
  const findings = reported
    .filter(({ subsumes }) => subsumes?.some((other) => touches(other, span)))
    .map((plan) => hoists.of(plan.node as ts.Expression));
  const largestSafe = outermost(isSafeHere);
  const largest = outermost(() => true);
  const isBetter =
    largest && (!largestSafe || !isAtLeast(largestSafe.worth.payoff, largest.worth.payoff) || span.start === span.end);

  const all = [selected, ...findings, largestSafe, isBetter ? largest : undefined].filter((hoist) => !!hoist);
  return all.filter(({ node }, index) => !all.slice(0, index).some(({ occurrences }) => occurrences.includes(node)));
}
