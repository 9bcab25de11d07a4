// The reports that stand at the call: the called function repeats work on an argument that the loop never changes.
import ts from "typescript";
import { argumentsFor } from "../../calls/callers";
import { hasSign } from "../../cost/signs";
import { largestOf } from "../../cost/size";
import type { Work } from "../../cost/work";
import { closureOf } from "../../graph/traversal";
import type { Loop } from "../../invariants/analyzed-function";
import { variesIn } from "../../invariants/operands";
import { isBindingName } from "../../syntax/names";
import { encloses, findAll, spanOf } from "../../syntax/nodes";
import { type FunctionWithBody, isGenerator } from "../../syntax/routines";
import { code, link, linkToLoop, strong } from "../phrases";
import type { Plan, RuleContext } from "../rule";
import { checkReadsOf } from "./repeaters";
import { type RepeatedWork, wasteIn } from "./work";

export function planAtCall(call: ts.CallExpression, context: RuleContext): Plan | undefined {
  const { fn, verdicts, payoffs } = context;
  const step = fn.lastStepOf(call);
  const [loop] = step ? fn.loopsAround(step) : [];
  if (!step || !loop || !variesIn(fn, loop, call) || call.arguments.every((arg) => variesIn(fn, loop, arg)))
    return undefined;
  const callee = fn.project.callees.likelyFunctionOf(call);
  if (!callee || isGenerator(callee)) return undefined;

  const fixed = new Map<ts.Node, ts.Expression>();
  for (const parameter of callee.parameters) {
    const [argument] = parameter.dotDotDotToken ? [] : argumentsFor(parameter, call.arguments);
    if (argument && !ts.isSpreadElement(argument) && !variesIn(fn, loop, argument)) fixed.set(parameter, argument);
  }
  if (!hasSign(callee, [...fixed.keys()])) return undefined;
  for (const found of wasteIn(context, callee, new Set(fixed.keys()))) {
    const used = parametersBehind(context, callee, found).flatMap((parameter) => fixed.get(parameter) ?? []);
    if (
      used.every((arg) => ts.isToken(arg) && !ts.isIdentifier(arg) && arg.kind !== ts.SyntaxKind.ThisKeyword) ||
      used.some((arg) => verdicts.invarianceOf(arg, loop).kind === "blocked")
    )
      continue;
    const worth = payoffs.of(call, loop, inCaller(context, found.work, callee, call, used));
    if (worth.payoff === "high" && checkReadsOf(fn, step, loop).kind !== "blocked")
      return {
        ...wordsFor(call, loop, found.plan, used[0]),
        worth,
        ...(callee === fn.routine && inItself(found.plan)),
      };
  }
  return undefined;
}

/** A recursive function is its own caller, and the work is the better place to show. */
function inItself({ node }: Plan): Pick<Plan, "node" | "head"> {
  return { node, head: undefined };
}

/** The parameters that the work reads, be it through constants. */
function parametersBehind({ fn }: RuleContext, callee: FunctionWithBody, { plan }: RepeatedWork): ts.Node[] {
  const declarationsIn = (node: ts.Node): ts.Node[] =>
    findAll(node, isBindingName).flatMap((name) => {
      const { declaration } = fn.project.variables.of(name);
      if (!declaration || !encloses(callee, declaration)) return [];
      return ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
    });
  return [...closureOf(declarationsIn(plan.operand ?? plan.node), declarationsIn)].filter(ts.isParameter);
}

function inCaller(
  { fn, costs, payoffs }: RuleContext,
  work: Work,
  callee: FunctionWithBody,
  call: ts.CallExpression,
  used: readonly ts.Expression[],
): Work {
  if (!("size" in work)) return work;
  if (work.size.kind !== "named" || !work.size.source)
    return work.size.kind === "constant" ? work : { ...work, size: largestOf(used.map((arg) => payoffs.sizeOf(arg))) };
  const ranges = costs.rangesIn(fn.flow);
  const around = ranges.repeats.loopsAround(fn.lastStepOf(call)?.block);
  return { ...work, size: costs.inCaller(work.size, callee, call, ranges, around) };
}

function wordsFor(call: ts.CallExpression, loop: Loop, found: Plan, argument: ts.Expression): Plan {
  const plan = planForCall(call, loop, found);
  return {
    ...plan,
    claim: [...plan.claim, ", though this loop never changes ", code(argument)],
    advice: found.operand
      ? ["Build a Map or a Set ahead of the loop, and pass that."]
      : ["Compute it ahead of the loop, and pass the result."],
  };
}

/** Puts a plan for the called function at the call. */
export function planForCall(call: ts.CallExpression, loop: Loop, { node, operand }: Plan): Plan {
  return {
    node: call,
    loop,
    assumptions: [],
    claim: [
      code(call.expression),
      ...(operand ? [" searches ", code(operand)] : [" computes ", code(node), " again"]),
      " on each call",
    ],
    explanation: [
      strong("Repeated in the called function."),
      " Each pass of the loop at ",
      linkToLoop(loop),
      " leads to ",
      code(node),
      " (",
      link(node),
      ").",
    ],
    head: spanOf(call.expression),
  };
}
