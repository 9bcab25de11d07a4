import type { MethodCall } from "../../syntax/nodes";
import { code, linkToLoop, strong } from "../phrases";
import type { Rule } from "../rule";
import { lookupAt } from "./lookup";
import { indexPlanOf } from "./plan";
import { mayBeSearch, takesValue } from "./search";

export const includesToSet: Rule<MethodCall> = {
  id: "includes-to-set",
  documentation: {
    summary: "A loop searches the same array on every pass, where a Set would answer at once.",
    description: `Each search walks the array from its start, so the loop is quadratic. The fix builds a Set once.
\`indexOf(x) !== -1\` and its like count too. Without a type, a value that is named or used like an array is assumed to be one.

A Set is a loss for a short list or for a few passes, so nothing is reported where the source shows either.`,
    before: `export function allowed(ids: string[], blocked: string[]) {
  return ids.filter((id) => !blocked.includes(id));
}
`,
    after: `export function allowed(ids: string[], blocked: string[]) {
  const blockedSet = new Set(blocked);
  return ids.filter((id) => !blockedSet.has(id));
}
`,
  },

  mayApply: (node): node is MethodCall => mayBeSearch(node) && takesValue(node),

  planAt(node, context) {
    const lookup = lookupAt(context.verdicts, node);
    const plan = lookup?.search.answer === "whether" && lookup.appends.length === 0 && indexPlanOf(lookup, context);
    if (!plan) return undefined;
    return {
      ...plan,
      claim: [code(lookup.search.list), " is searched on every pass and does not change"],
      advice: ["A Set finds an element at once."],
      explanation: [
        strong("A hidden loop."),
        " The array is invariant in the loop at ",
        linkToLoop(plan.loop),
        ", and each pass searches it from the start. A Set finds an element at once, which repays building it after a few dozen passes.",
      ],
    };
  },
};
