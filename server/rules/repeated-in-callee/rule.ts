import ts from "typescript";
import type { Rule } from "../rule";
import { planAtCall } from "./at-call";
import { isBehindFence, planBehindFence } from "./behind-fence";
import { plansInCallee } from "./in-callee";

export const repeatedInCallee: Rule<ts.CallExpression> = {
  id: "repeated-in-callee",
  documentation: {
    summary: "A function that a loop calls does the same work on each call.",
    description: `It builds a formatter, a table or a schema, or it walks a list that the loop never changes. A function that is
passed to \`map\`, \`filter\` or \`sort\` by name counts as called in a loop, and so does a component in a list.

The fix moves a constant out of the function. If one loop beside the function is its only use, the fix moves all that
is invariant in that loop. Work on an argument is reported at the call, and work on \`this\` or on other state where it
stands. Neither has a fix, since only you know how long the result stays good.`,
    before: `function money(cents: number) {
  const dollars = new Intl.NumberFormat("en-US", { style: "currency", currency: "USD" });
  return dollars.format(cents / 100);
}
export const prices = (amounts: number[]) => amounts.map((cents) => money(cents));
`,
    after: `const dollars = new Intl.NumberFormat("en-US", { style: "currency", currency: "USD" });
function money(cents: number) {
  return dollars.format(cents / 100);
}
export const prices = (amounts: number[]) => amounts.map((cents) => money(cents));
`,
  },

  mayApply: (node): node is ts.CallExpression =>
    ts.isCallExpression(node) && (node.arguments.length > 1 || isBehindFence(node)),
  planAt: (call, context) => planAtCall(call, context) ?? planBehindFence(call, context),
  plansForCalls: plansInCallee,
};
