// Work on state is reported in the called function. A call behind a fence gets a report too, which has the fence's advice.
import type ts from "typescript";
import { fenceAgainst } from "../../edits/fences";
import { AnalyzedFunction } from "../../invariants/analyzed-function";
import { spanOf } from "../../syntax/nodes";
import type { Plan, RuleContext } from "../rule";
import { planForCall } from "./at-call";
import { repetitionsIn } from "./in-callee";

export function isBehindFence(call: ts.CallExpression): boolean {
  return fenceAgainst(call.getSourceFile(), [spanOf(call)])?.advice !== undefined;
}

export function planBehindFence(call: ts.CallExpression, context: RuleContext): Plan | undefined {
  const { fn } = context;
  const [callee] = isBehindFence(call) ? fn.project.callees.of(call.expression).routines : [];
  const step = fn.lastStepOf(call);
  const [loop] = step ? fn.loopsAround(step) : [];
  if (!callee || !loop) return undefined;
  const repetitions = repetitionsIn(context.contextFor(new AnalyzedFunction(fn.project, callee)));
  const found = repetitions.find(({ plan, repeater }) => repeater.site === call && !plan.fix)?.plan;
  return found && { ...planForCall(call, loop, found), worth: found.worth, advice: found.advice };
}
