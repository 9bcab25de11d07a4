// The loops that call a function.
import ts from "typescript";
import { isAtLeast, type Payoff } from "../../../shared/payoff";
import { isOnTheSide } from "../../cost/costs";
import { nameOfFunction } from "../../cost/signs";
import { MAX_SHORT_WALK, type Work } from "../../cost/work";
import type { Step } from "../../flow/flow-graph";
import { AnalyzedFunction, type Loop } from "../../invariants/analyzed-function";
import { checkAgainst } from "../../invariants/interference";
import { definitionFor, variablesReadAt } from "../../invariants/operands";
import type { Verdict } from "../../invariants/verdict";
import { takesCallback } from "../../models/builtins/row";
import { analyzedRoutineOf, CALLBACK_METHODS, callbackLoopRunning } from "../../syntax/callbacks";
import { encloses } from "../../syntax/nodes";
import { type FunctionWithBody, isFunctionWithBody, isRoutine, routineAround } from "../../syntax/routines";
import { isTestFile } from "../../syntax/test-files";
import type { RuleContext } from "../rule";

export interface Repeater {
  /** A call or an element in a loop, or a call such as `filter` that is given the function. */
  readonly site: ts.Expression;
  readonly caller: RuleContext;
  readonly step: Step;
  /** Those around the site, innermost first. */
  readonly loops: readonly Loop[];
  /** The collection, if the site runs the function for each of its elements. */
  readonly collection?: ts.Expression;
  /** False if the site calls another function, which calls this one. */
  readonly isDirect: boolean;
}

/** A few are enough to show that a function is called often. */
const MAX_REPEATERS = 6;
const MAX_SITES = 24;

/** `depth` is how many functions may stand between the loop and `code`. */
export function repeatersOf(context: RuleContext, code: FunctionWithBody, depth: number, isDirect = true): Repeater[] {
  const { callers } = context.fn.project;
  const name = nameOfFunction(code)?.getText();
  if (!name || (depth === 0 && !callers.isNamedWhere(name, mayBeRepeated))) return [];
  const sites = callers
    .of(code)
    .map(({ node }) => node)
    .filter((site) => !isTestFile(site.getSourceFile()));
  const direct = sites
    .filter((site) => mayBeRepeated(site) || isGivenFunction(site))
    .slice(0, MAX_REPEATERS)
    .flatMap((site) => repeaterAt(context, site, code, isDirect) ?? []);
  if (direct.length > 0 || depth === 0) return direct;
  const others = new Set(
    sites
      .slice(0, MAX_SITES)
      .filter((site) => !isOnTheSide(site, routineAround(site)))
      .map(routineAround),
  );
  return [...others].filter(isFunctionWithBody).flatMap((other) => repeatersOf(context, other, depth - 1, false));
}

/** Whether `node` stands in a loop, or is an argument and so may be a callback. */
function mayBeRepeated(node: ts.Node): boolean {
  const use = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
  if (ts.isCallExpression(use.parent) && use.parent.expression !== use && !ts.isCallExpression(use)) return true;
  const around = ts.findAncestor(node, (outer) => ts.isIterationStatement(outer, false) || isRoutine(outer));
  return !!around && (!isRoutine(around) || !!callbackLoopRunning(around));
}

function isGivenFunction(site: ts.Node): boolean {
  const callee = ts.isCallExpression(site) ? site.expression : undefined;
  const name = callee && (ts.isPropertyAccessExpression(callee) ? callee.name : callee);
  return !!name && ts.isMemberName(name) && CALLBACK_METHODS.includes(name.text);
}

function repeaterAt(
  context: RuleContext,
  site: ts.Expression,
  code: FunctionWithBody,
  isDirect: boolean,
): Repeater | undefined {
  const { project } = context.fn;
  const fn = new AnalyzedFunction(project, analyzedRoutineOf(routineAround(site), project.callees.isLoop));
  const step = fn.lastStepOf(site);
  if (!step) return undefined;
  const loops = fn.loopsAround(step);
  const collection = ts.isCallExpression(site) ? collectionWalkedBy(fn, site, code) : undefined;
  if (loops.length === 0 && !collection) return undefined;
  return { site, caller: context.contextFor(fn), step, loops, collection, isDirect };
}

function collectionWalkedBy(
  { project }: AnalyzedFunction,
  call: ts.CallExpression,
  code: FunctionWithBody,
): ts.Expression | undefined {
  const row = project.callees.onlyBuiltinOf(call)?.row;
  const isCallback = (argument: ts.Expression, position: number): boolean =>
    !!row?.each && takesCallback(row, position) && !ts.isFunctionLike(argument);
  return call.arguments.some(isCallback) && !encloses(call, code) ? project.callees.scannedBy(call) : undefined;
}

/** Whether it makes enough calls for saving `work` on each to be worth `payoff`. */
export function isFrequent(
  { site, caller: { payoffs }, loops, collection }: Repeater,
  work: Work,
  payoff: Payoff,
): boolean {
  const size = collection && payoffs.sizeOf(collection);
  if (size && (size.kind !== "constant" || size.atMost > MAX_SHORT_WALK)) return true;
  return loops.length > 0 && isAtLeast(payoffs.of(site, loops[loops.length - 1], work).payoff, payoff);
}

/** Whether `loop` leaves alone all that the call at `step` reads, as far as the called function can be seen. */
export function checkReadsOf(fn: AnalyzedFunction, step: Step, loop: Loop): Verdict {
  const variable = variablesReadAt(fn, step).find((read) => definitionFor(fn, read, step, loop));
  if (variable) return { kind: "blocked", reason: "variable is assigned", variable, at: step.node };
  const nothing = { kind: "invariant", assumptions: [], dependencies: [] } as const;
  return checkAgainst(
    fn,
    fn.modSetOf(loop),
    { first: step.index, end: step.index + 1 },
    nothing,
    "memory and variables",
  );
}
