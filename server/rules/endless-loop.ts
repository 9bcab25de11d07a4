import type ts from "typescript";
import { conditionOf } from "../flow/loops";
import { endlessConditionOf } from "../invariants/conditions";
import { code } from "./phrases";
import type { Rule } from "./rule";

export const endlessLoop: Rule = {
  id: "endless-loop",
  documentation: {
    summary: "A loop's condition never changes, and nothing else leaves the loop.",
    description: `Once such a loop is entered, it does not end. Mostly the wrong variable is advanced, or none.

A constant condition, as in \`while (true)\`, is taken to be deliberate. So is an option that nothing assigns, in a
loop that awaits or always runs once: \`do build(); while (watch)\`. A \`break\`, a \`return\`, a \`yield\` or a call that is seen
to throw counts as a way out.`,
    before: `export function sum(count: number) {
  let total = 0;
  for (let i = 0; i < count; total++) total += i;
  return total;
}
`,
    after: `export function sum(count: number) {
  let total = 0;
  for (let i = 0; i < count; i++) total += i;
  return total;
}
`,
  },

  mayApply: (node): node is ts.Node => conditionOf(node) !== undefined,

  planAt(node, { fn, verdicts }) {
    const loop = fn.loops.find((other) => other.node === node);
    const condition = loop && endlessConditionOf(verdicts, loop);
    if (!condition) return undefined;
    const claim = [
      code(condition),
      " never changes in this loop, and nothing else leaves it: once entered, it does not end",
    ];
    return { node: condition, loop, assumptions: [], claim };
  },
};
