import type ts from "typescript";
import { isAtLeast, type Payoff } from "../../shared/payoff";
import { isRoutine } from "../flow/routines";
import { walk } from "../flow/syntax";
import { isCandidate } from "../invariants/candidates";
import type { Hoists } from "../invariants/hoists";
import { substitutionOf } from "../invariants/substitutions";
import { isSafe } from "../invariants/verdict";
import type { Plan } from "../rewrite/changes";
import { rewrite } from "../rewrite/rewrite";

/** The fixes worth reporting in one routine: the largest invariant expressions, without their parts and repeats. */
export function opportunitiesIn(hoists: Hoists, minPayoff: Payoff, isIgnored: (node: ts.Node) => boolean): Plan[] {
  const { host } = hoists;
  const { flow } = host;
  const bodies = new Set<ts.Node>([host.routine, ...flow.sourceLoops.flatMap(({ callback }) => callback?.body ?? [])]);
  const covered = new Set<ts.Node>();
  const isWorthIt = (plan: Plan | undefined): plan is Plan =>
    !!plan &&
    isAtLeast(plan.payoff, minPayoff) &&
    !isIgnored(plan.node) &&
    isReportable(plan) &&
    rewrite(host.project, [plan]).changes.size > 0;

  const search = (root: ts.Node, isSafeOnly: boolean): Plan[] => {
    const found: Plan[] = [];
    walk(root, (node) => {
      if (covered.has(node) || (isRoutine(node) && !bodies.has(node))) return false;
      const extent = flow.extents.get(node);
      if (extent && !isAtLeast(host.workIn(extent), minPayoff)) return false;
      const step = host.lastStepOf(node);
      if (step?.block === undefined || flow.loopNest.depthOf(step.block) === 0 || !isCandidate(host, node)) return true;

      const hoist = isSafeOnly && node === root ? undefined : hoists.of(node);
      if (isWorthIt(hoist) && (isSafe(hoist) || !isSafeOnly)) {
        // A safe part that saves as much is the better advice.
        const parts = isSafe(hoist) ? [] : search(node, true);
        const chosen = parts.some(({ payoff }) => isAtLeast(payoff, hoist.payoff)) ? parts : [hoist];
        for (const plan of isSafeOnly ? [] : chosen)
          if (plan.kind === "hoist") plan.occurrences.forEach((other) => covered.add(other));
        found.push(...chosen);
        return false;
      }
      const substitution = isSafeOnly ? undefined : substitutionOf(hoists, node);
      const receiver =
        substitution?.kind === "includes-to-set" ? hoists.of(substitution.node.expression.expression) : undefined;
      if (isWorthIt(substitution) && !(receiver && receiver.payoff !== "low" && isWorthIt(receiver)))
        found.push(substitution);
      return true;
    });
    return found;
  };
  return search(host.routine, false);
}

/** A lazy edit makes cheap code slower, so it is made only on request. */
function isReportable(plan: Plan): boolean {
  return plan.payoff !== "low" || (plan.kind === "hoist" && plan.form.kind !== "lazy");
}
