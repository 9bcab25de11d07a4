import ts from "typescript";
import { isFunctionLiteral, unwrap, withWrappers } from "./nodes";
import { isGenerator, type Routine, routineAround } from "./routines";

/** A call that, going by the method's name, runs a function literal once per element. Only types can confirm it. */
export interface CallbackLoop {
  readonly call: ts.CallExpression;
  readonly method: ts.MemberName;
  readonly body: ts.ArrowFunction | ts.FunctionExpression;
}

const FIRST_ARGUMENT =
  "every filter find findIndex findLast findLastIndex flatMap forEach map reduce reduceRight some sort toSorted";
const SECOND_ARGUMENT = "from groupBy replace replaceAll";

const CALLBACK_POSITIONS = new Map(
  [FIRST_ARGUMENT, SECOND_ARGUMENT].flatMap((names, position) => names.split(" ").map((name) => [name, position])),
);

export const CALLBACK_METHODS = [...CALLBACK_POSITIONS.keys()];

export function callbackLoopOf(call: ts.Node): CallbackLoop | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const callee = unwrap(call.expression);
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const position = CALLBACK_POSITIONS.get(callee.name.text);
  if (position === undefined || position >= call.arguments.length) return undefined;
  const body = unwrap(call.arguments[position]);
  return isFunctionLiteral(body) && !isGenerator(body) ? { call, method: callee.name, body } : undefined;
}

/** The callback loop that has `routine` as its body. */
export function callbackLoopRunning(routine: Routine): CallbackLoop | undefined {
  const loop = isFunctionLiteral(routine) ? callbackLoopOf(withWrappers(routine).parent) : undefined;
  return loop?.body === routine ? loop : undefined;
}

/** The nearest of `routine` and the routines around it that is not the body of a callback loop. */
export function analyzedRoutineOf(routine: Routine, isLoop: (loop: CallbackLoop) => boolean = () => true): Routine {
  for (let loop; (loop = callbackLoopRunning(routine)) && isLoop(loop);) routine = routineAround(routine);
  return routine;
}
