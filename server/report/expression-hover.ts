import ts from "typescript";
import { workIn } from "../cost/work";
import { rewrite } from "../edits/rewrite";
import type { Step } from "../flow/flow-graph";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { isDeclaredIn } from "../invariants/operands";
import { substitutionOf } from "../invariants/substitutions";
import type { Assumption, Blocked } from "../invariants/verdict";
import type { Plan } from "../rules/invariant/edit";
import type { Hoists, Reach } from "../rules/invariant/hoists";
import { spanOf } from "../syntax/nodes";
import type { Variable } from "../types/variables";
import { code, link, linkToLoop, list, paragraph, series, strong } from "./phrases";
import type { Explanation, PhrasePart, Section } from "./report";
import { describeAssumption, describeBlocker, SAVINGS } from "./wording";

const MAX_AROUND = 16;

/** `node` and the expressions around it, from the inside out, as far as they are of one routine or its callback loops. */
export function expressionsAround(node: ts.Node, fn: AnalyzedFunction): ts.Expression[] {
  const found: ts.Expression[] = [];
  for (let outer = node; outer !== fn.routine && outer.parent; outer = outer.parent) {
    if (ts.isExpression(outer)) found.push(outer);
  }
  // Judging every link of a sum of thousands of terms would be quadratic, and nobody means one in its middle.
  return found.length > 2 * MAX_AROUND ? [...found.slice(0, MAX_AROUND), ...found.slice(-MAX_AROUND)] : found;
}

/** Explains the largest invariant expression around `start`, or else the nearest costly one that is not. */
export function explainExpression(hoists: Hoists, start: ts.Node): Explanation | undefined {
  const { fn } = hoists;
  const around = expressionsAround(start, fn).map((node) => ({ node, reach: hoists.reachOf(node) }));
  const invariants = around.flatMap(({ node, reach }) => (reach?.kind === "reach" ? [{ node, reach }] : []));
  const rank = ({ node, reach }: (typeof invariants)[number]): number =>
    (reach.levels[0].verdict.assumptions.length === 0 ? 1 : 0) +
    (hoists.payoffOf(node, reach.levels[0].verdict, reach.levels[0].loop) === "low" ? 0 : 2);
  const best = invariants.reduce<(typeof invariants)[number] | undefined>(
    (a, b) => (a && rank(a) > rank(b) ? a : b),
    undefined,
  );
  const substitution = around
    .map(({ node }) => substitutionOf(hoists, node))
    .find((plan) => plan && start.end <= plan.node.expression.end);
  if (best && (rank(best) > 1 || !substitution))
    return { span: spanOf(best.node), sections: explainInvariant(hoists, best.node, best.reach) };
  if (substitution) return { span: spanOf(substitution.node), sections: explainSubstitution(fn, substitution) };

  const miss = around.find(({ node, reach }) => reach?.kind === "blocked" && isNearMiss(fn, node, reach));
  if (miss?.reach?.kind !== "blocked") return undefined;
  return {
    span: spanOf(miss.node),
    sections: [paragraph(strong("Repeated on every pass, but cannot move:"), " ", ...describeBlocker(miss.reach))],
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
    paragraph(SAVINGS[hoists.payoffOf(node, verdict, outermost)]),
    ...explainEdit(fn, hoist),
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

function explainSubstitution(fn: AnalyzedFunction, plan: Plan): Section[] {
  const claim =
    plan.kind === "includes-to-set"
      ? [
          strong("A hidden loop."),
          " The array is invariant in the loop at ",
          linkToLoop(plan.loop),
          ", and each pass searches it from the start. A Set finds an element at once, which repays building it after a few dozen passes.",
        ]
      : [
          strong("A hidden set-up."),
          " The locale and options are invariant in the loop at ",
          linkToLoop(plan.loop),
          ", so one collator can serve every comparison.",
        ];
  return [paragraph(...claim), ...explainAssumptions(plan.assumptions), ...explainEdit(fn, plan)];
}

export function explainAssumptions(assumptions: readonly Assumption[]): Section[] {
  const items = assumptions.map((assumption) => [...describeAssumption(assumption), " (", link(assumption.at), ")"]);
  return items.length > 0 ? [paragraph("This assumes that:"), ...list(items)] : [];
}

function explainEdit(fn: AnalyzedFunction, plan: Plan | undefined): Section[] {
  const change = plan && rewrite(fn.project, [plan]).changes.get(plan);
  if (!plan || !change)
    return [
      paragraph("There is no quick fix: no place ahead of the loop would keep the code and its types as they are."),
    ];
  const text = change.lines.map((line) => `${line.code};`).join("\n");
  const why =
    plan.kind !== "hoist"
      ? plan.isLazy && "may not be needed, or not be safe earlier"
      : plan.form.kind === "lazy" && plan.form.reason;
  const lead = why
    ? [
        `It ${why}, so the fix computes it on first use, with `,
        code(`${change.name} ??=`),
        ", and puts this ahead of the loop:",
      ]
    : ["The fix puts this ahead of the loop:"];
  return [paragraph(...lead), { kind: "code", text }];
}

/** A costly expression whose operands all come from outside the loop. */
function isNearMiss(fn: AnalyzedFunction, node: ts.Expression, blocked: Blocked): boolean {
  const extent = fn.flow.extents.get(node);
  const step = fn.lastStepOf(node);
  if (!extent || !step) return false;
  const [loop] = fn.loopsAround(step);
  const isOfPass = (variable: Variable): boolean => isDeclaredIn(loop.node, variable) && !isDeclaredIn(node, variable);
  const readsOwnVariable = (read: Step): boolean =>
    read.kind === "read" && isOfPass(fn.project.variables.of(read.node));
  const plainlyVaries = blocked.reason === "variable is assigned" && fn.stepsIn(extent).some(readsOwnVariable);
  return !plainlyVaries && workIn(fn, extent) !== "low";
}
