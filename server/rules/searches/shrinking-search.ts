// A search of a list from which the loop takes out what it finds. An index would have to follow that, so there is no fix.
import { variesIn } from "../../invariants/operands";
import { isMethodCall, type MethodCall, spanOf } from "../../syntax/nodes";
import { code, linkToLoop, strong } from "../phrases";
import type { Plan, RuleContext } from "../rule";
import { searchOf } from "./search";

export function planForShrinkingList(call: MethodCall, { fn, payoffs }: RuleContext): Plan | undefined {
  const step = fn.lastStepOf(call);
  const [loop] = step ? fn.loopsAround(step) : [];
  const list = call.expression.expression;
  if (!loop || variesIn(fn, loop, list)) return undefined;
  const removes = fn
    .stepsIn(loop.extent)
    .some(
      ({ node }) =>
        isMethodCall(node, "splice") &&
        node.arguments.length === 2 &&
        node.expression.expression.getText() === list.getText(),
    );
  const search = removes ? searchOf(fn.project, call) : undefined;
  if (search?.answer !== "position" || !search.matches.some(({ sought }) => variesIn(fn, loop, sought)))
    return undefined;
  return {
    node: call,
    loop,
    worth: payoffs.of(call, loop, { kind: "search", size: payoffs.sizeOf(list) }),
    assumptions: [],
    claim: [code(list), " is searched on every pass, for an element to take out"],
    advice: ["Keep what is left in a Map or a Set, and delete from that."],
    explanation: [
      strong("A hidden loop."),
      " Each pass of the loop at ",
      linkToLoop(loop),
      " searches the list from its start, and then moves the rest of it up.",
    ],
    head: spanOf(call.expression),
  };
}
