import ts from "typescript";
import type { Rule, RuleContext } from "../rule";
import { Hoists } from "./hoists";
import { explainExpression } from "./hover";
import { hoistsAt } from "./offers";
import { planFor, planOf } from "./plan";
import { largestInvariants, mayHaveFindingAt } from "./search";

export const invariant: Rule<ts.Expression> = {
  id: "invariant",
  documentation: {
    summary: "A loop computes the same value on every pass.",
    description: `Nothing in the loop changes what the expression reads, so one result can serve every pass. The fix computes it
once, ahead of the loop. Where that could throw, or do work that a run did without, the fix computes it on first use.

The fix is assumed when the loop runs code that cannot be seen, such as a library's, which could change an operand.`,
    before: `export function shares(amounts: number[]) {
  return amounts.map((amount) => amount / Math.max(...amounts));
}
`,
    after: `export function shares(amounts: number[]) {
  const maxAmount = Math.max(...amounts);
  return amounts.map((amount) => amount / maxAmount);
}
`,
  },

  mayApply: ts.isExpression,

  planAt: (node, context) => planFor(hoistsOf(context), node),

  plansIn: (context, minPayoff) => largestInvariants(hoistsOf(context), context, minPayoff),

  offersAt(node, span, context) {
    const hoists = hoistsOf(context);
    const reported = mayHaveFindingAt(context.fn, span, "medium") ? largestInvariants(hoists, context, "medium") : [];
    return hoistsAt(hoists, node, span, reported).map(planOf);
  },

  explainAt: (node, context) => explainExpression(hoistsOf(context), node),
};

const hoistsByContext = new WeakMap<RuleContext, Hoists>();

function hoistsOf(context: RuleContext): Hoists {
  const hoists = hoistsByContext.get(context) ?? new Hoists(context.verdicts, context.payoffs);
  hoistsByContext.set(context, hoists);
  return hoists;
}
