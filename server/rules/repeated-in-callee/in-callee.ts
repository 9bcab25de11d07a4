// The reports that stand in the called function: work on constants, on captured variables and on `this`.
import ts from "typescript";
import { mayRepeatWork, nameOfFunction } from "../../cost/signs";
import { variesIn } from "../../invariants/operands";
import { isSafe } from "../../invariants/verdict";
import { encloses, isAccess, unwrap } from "../../syntax/nodes";
import type { FunctionWithBody } from "../../syntax/routines";
import { isTestFile } from "../../syntax/test-files";
import { code, link, strong } from "../phrases";
import type { Plan, RuleContext } from "../rule";
import { callsFromAnywhere, callsFromOneLoop, dependsOnLoadOrder } from "./placement";
import { checkReadsOf, isFrequent, type Repeater, repeatersOf } from "./repeaters";
import { type RepeatedWork, repeatedWorkIn, wasteIn } from "./work";

/** A formatter is worth moving even if two other functions stand between it and the loop. */
const DEPTH_FOR_SET_UPS = 2;

interface Repetition {
  readonly plan: Plan;
  readonly callee: FunctionWithBody;
  /** The first loop that makes it worth a report. */
  readonly repeater: Repeater;
}

export function plansInCallee(context: RuleContext): Plan[] {
  return repetitionsIn(context).map(worded);
}

export function repetitionsIn(context: RuleContext): Repetition[] {
  const callee = context.fn.routine;
  if (!mayRepeatWork(callee) || isTestFile(callee.getSourceFile())) return [];
  const depth = /\bIntl\.|\.toLocale\w*String\(/.test(callee.getText()) ? DEPTH_FOR_SET_UPS : 0;
  const repeaters = repeatersOf(context, callee, depth);
  if (repeaters.length === 0) return [];

  const repetitions: Repetition[] = [];
  const keep = (found: readonly RepeatedWork[], among: readonly Repeater[]): void => {
    for (const { plan, work } of found) {
      const isNew = !repetitions.some(({ plan: { node } }) => encloses(node, plan.node) || encloses(plan.node, node));
      const repeater = isNew && among.find((each) => isFrequent(each, work, plan.worth?.payoff ?? "high"));
      if (repeater) repetitions.push({ plan, callee, repeater });
    }
  };
  keep(constantsIn(context, callee), repeaters);
  keep(loopBodyWorkIn(context, callee, repeaters[0]), repeaters);
  for (const repeater of repeaters.filter(({ isDirect, site }) => isDirect && ts.isCallExpression(site)).slice(0, 2))
    keep(workOnStateIn(context, callee, repeater), [repeater]);
  return repetitions;
}

/** What no other code can change, and so can be kept for good. */
function constantsIn(context: RuleContext, callee: FunctionWithBody): RepeatedWork[] {
  const isLasting = ({ kind }: Plan["assumptions"][number]): boolean => kind === "is pure" || kind === "stated";
  return repeatedWorkIn(context, callee, callsFromAnywhere(callee)).flatMap(({ plan, work }) => {
    if (!plan.fix || !plan.assumptions.every(isLasting)) return [];
    if (!dependsOnLoadOrder(context.fn.project, callee, plan.node)) return { plan, work };
    const clause = ["the imports that lead back to this module do not use it while they load"];
    return { plan: { ...plan, assumptions: [...plan.assumptions, { kind: "stated", at: callee, clause }] }, work };
  });
}

function loopBodyWorkIn(context: RuleContext, callee: FunctionWithBody, repeater: Repeater): RepeatedWork[] {
  const found = callsFromOneLoop(callee, repeater);
  return (found ? repeatedWorkIn(context, callee, found.calls) : []).flatMap(({ plan, work }) => {
    const assumed = { ...plan, assumptions: [...(found?.assumptions ?? []), ...plan.assumptions] };
    return plan.fix && (isSafe(assumed) || plan.worth?.payoff === "high") ? { plan: assumed, work } : [];
  });
}

/** What stays the same during one loop, but not for good. Only the caller knows how long a result could be kept. */
function workOnStateIn(context: RuleContext, callee: FunctionWithBody, repeater: Repeater): RepeatedWork[] {
  const { site, caller, step, loops, collection } = repeater;
  const [loop] = collection ? [] : loops;
  const target = ts.isCallExpression(site) ? unwrap(site.expression) : site;
  // A function in an object literal is matched to its calls by little more than its name.
  const { callees } = context.fn.project;
  if (
    ts.isPropertyAssignment(callee.parent) &&
    !(ts.isCallExpression(site) && callees.likelyFunctionOf(site) === callee)
  )
    return [];
  const isOneReceiver = !loop || !isAccess(target) || !variesIn(caller.fn, loop, target.expression);
  const found = wasteIn(context, callee, new Set(isOneReceiver ? [callee] : []));
  if (found.length === 0 || (loop && checkReadsOf(caller.fn, step, loop).kind === "blocked")) return [];
  return found.map(({ plan, work }) => {
    const advice = plan.operand
      ? ["Build a Map or a Set once, ahead of the loop or whenever the list changes, and look up in that."]
      : ["Compute it once, ahead of the loop, and hand it in."];
    return { plan: { ...plan, fix: undefined, assumptions: [], advice }, work };
  });
}

function worded({ plan, callee, repeater: { site } }: Repetition): Plan {
  const name = code(nameOfFunction(callee) ?? "It");
  const { fix, isInvariant, ...rest } = plan;
  return {
    ...rest,
    claim: [name, " is called in a loop, where ", ...plan.claim],
    explanation: [
      strong("Repeated on each call."),
      " A loop calls ",
      name,
      " again and again (",
      link(site),
      "), and this work is invariant between the calls.",
    ],
    fix: fix && isInvariant ? { ...fix, title: ["Compute ", code(plan.node), " once, outside ", name] } : fix,
  };
}
