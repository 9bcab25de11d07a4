import ts from "typescript";
import { mayBeCostly } from "../../cost/work";
import type { Step } from "../../flow/flow-graph";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { isDeclaredIn } from "../../invariants/operands";
import type { Blocked } from "../../invariants/verdict";
import type { Reach } from "../../invariants/verdicts";
import { spanOf } from "../../syntax/nodes";
import type { Variable } from "../../types/variables";
import { expressionsAround } from "../around";
import { code, linkToLoop, paragraph, type PhrasePart, plainText, type Section, series, strong } from "../phrases";
import { explainAssumptions, explainFix, explainPlan, explainWorth } from "../plan-hover";
import type { Hover } from "../rule";
import { describeBlocker } from "../wording";
import type { Hoists } from "./hoists";
import { planFor, planOf } from "./plan";

/** Explains the largest invariant expression around `start`, or else the nearest costly one that is not. */
export function explainExpression(hoists: Hoists, start: ts.Node): Hover | undefined {
  const around = expressionsAround(start, hoists.fn).map((node) => ({ node, reach: hoists.verdicts.reachOf(node) }));
  const invariants = around.flatMap(({ node, reach }) => (reach?.kind === "reach" ? [{ node, reach }] : []));
  const rank = ({ node, reach }: (typeof invariants)[number]): number =>
    (reach.levels[0].verdict.assumptions.length === 0 ? 1 : 0) +
    (hoists.worthOf(node, reach.levels[0].verdict, reach.levels[0].loop).payoff === "low" ? 0 : 2);
  const best = invariants.reduce<(typeof invariants)[number] | undefined>(
    (a, b) => (a && rank(a) > rank(b) ? a : b),
    undefined,
  );
  const advised = around
    .map(({ node, reach }) => (reach?.kind === "blocked" ? planFor(hoists, node) : undefined))
    .findLast((plan) => plan?.worth?.payoff === "high");
  if (advised && !(best && rank(best) > 1)) {
    const explanation = [
      strong("Repeated on every pass."),
      " Each pass of the loop at ",
      linkToLoop(advised.loop),
      " builds an equal object, and hands it to code that may keep or change it.",
    ];
    return { span: spanOf(advised.node), sections: explainPlan(hoists.fn.project, { ...advised, explanation }) };
  }
  if (best)
    return {
      span: spanOf(best.node),
      sections: explainInvariant(hoists, best.node, best.reach),
      isAside: rank(best) <= 1,
    };
  const miss = around.find(({ node, reach }) => reach?.kind === "blocked" && isNearMiss(hoists, node, reach));
  if (miss?.reach?.kind !== "blocked") return undefined;
  return {
    span: spanOf(miss.node),
    sections: [paragraph(strong("Repeated on every pass, but cannot move:"), " ", ...describeBlocker(miss.reach))],
    isAside: true,
    // Plain text has no links.
    blocker: plainText([code(miss.node), " cannot move: ", ...describeBlocker(miss.reach)]).replace(/ \(\)\.$/, "."),
  };
}

function explainInvariant(hoists: Hoists, node: ts.Expression, { levels }: Reach): Section[] {
  const { fn } = hoists;
  const { verdict, loop: outermost } = levels[levels.length - 1];
  const hoist = hoists.of(node);
  const where = [
    levels.length > 1 ? " in the loops at " : " in the loop at ",
    ...series(levels.map(({ loop }) => linkToLoop(loop))),
  ];
  return [
    paragraph(
      strong(verdict.assumptions.length > 0 ? "Probably loop-invariant" : "Loop-invariant"),
      ...where,
      ". ",
      ...reasonFor(fn, node, verdict.assumptions.length > 0),
    ),
    ...explainAssumptions(verdict.assumptions),
    explainWorth(hoists.worthOf(node, verdict, outermost)),
    ...explainFix(fn.project, hoist && planOf(hoist).fix),
  ];
}

function reasonFor(fn: AnalyzedFunction, node: ts.Expression, isAssumed: boolean): PhrasePart[] {
  const extent = fn.flow.extents.get(node);
  const read = (extent ? fn.stepsIn(extent) : []).flatMap((step) =>
    step.kind === "read" ? [fn.project.variables.of(step.node)] : [],
  );
  const isData = (variable: Variable): boolean =>
    !!variable.owner &&
    !isDeclaredIn(node, variable) &&
    !(variable.declaration && ts.isFunctionLike(variable.declaration));
  const names = [...new Set(read.filter(isData))].slice(0, 5).map(({ name }) => code(name));
  const subject = isAssumed ? "Nothing that can be seen there" : "Nothing there";
  return names.length > 0
    ? [`${subject} changes what it reads of `, ...series(names), "."]
    : [`${subject} changes what it reads.`];
}

/** A costly expression whose operands all come from outside the loop. */
function isNearMiss({ fn }: Hoists, node: ts.Expression, blocked: Blocked): boolean {
  const extent = fn.flow.extents.get(node);
  const step = fn.lastStepOf(node);
  if (!extent || !step) return false;
  const [loop] = fn.loopsAround(step);
  const isOfPass = (variable: Variable): boolean => isDeclaredIn(loop.node, variable) && !isDeclaredIn(node, variable);
  const readsOwnVariable = (read: Step): boolean =>
    read.kind === "read" && isOfPass(fn.project.variables.of(read.node));
  const plainlyVaries = blocked.reason === "variable is assigned" && fn.stepsIn(extent).some(readsOwnVariable);
  return (
    !plainlyVaries &&
    fn.stepsIn(extent).some((part) => ts.isTemplateExpression(part.node) || mayBeCostly(fn.project, part))
  );
}
