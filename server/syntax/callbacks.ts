import ts from "typescript";
import { isAccess, isFunctionLiteral, unwrap, withWrappers } from "./nodes";
import { isGenerator, type Routine, routineAround } from "./routines";

/** A call that, going by its callee's name, runs a function literal once per element. Only types can confirm it. */
export interface CallbackLoop {
  readonly call: ts.CallExpression;
  readonly method: ts.MemberName;
  readonly body: ts.ArrowFunction | ts.FunctionExpression;
  /** Of the callback, among the arguments. */
  readonly position: number;
}

const ARRAY_METHODS = "every filter find findIndex findLast findLastIndex flatMap forEach map reduce reduceRight some";
const FIRST_ARGUMENT = new Set(`${ARRAY_METHODS} sort toSorted each`.split(" "));
const SECOND_ARGUMENT = new Set(["from", "replace", "replaceAll", "grep"]);
/** Those of lodash, which take the collection first and need no receiver. */
export const CALLBACK_FUNCTIONS = [
  ARRAY_METHODS,
  "each forEachRight forOwn findKey reject takeWhile dropWhile partition pickBy omitBy mapValues mapKeys times",
  "groupBy keyBy countBy sortBy orderBy uniqBy uniqWith sumBy meanBy minBy maxBy",
].flatMap((names) => names.split(" "));
const FUNCTIONS = new Set(CALLBACK_FUNCTIONS);

export const CALLBACK_METHODS = [...new Set([...FIRST_ARGUMENT, ...SECOND_ARGUMENT, ...FUNCTIONS])];

export function callbackLoopOf(call: ts.Node): CallbackLoop | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const callee = unwrap(call.expression);
  const method = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  if (!ts.isMemberName(method)) return undefined;
  for (const position of [0, 1]) {
    const body = position < call.arguments.length ? unwrap(call.arguments[position]) : undefined;
    if (body && isFunctionLiteral(body) && !isGenerator(body) && takesCallbackAt(position, method, method !== callee))
      return { call, method, body, position };
  }
  return undefined;
}

/** A function of lodash is often imported as `_map`. */
function takesCallbackAt(position: number, { text }: ts.MemberName, isMethod: boolean): boolean {
  if (!isMethod) return position === 1 && FUNCTIONS.has(text.replace(/^_/, ""));
  return position === 0 ? FIRST_ARGUMENT.has(text) : SECOND_ARGUMENT.has(text) || FUNCTIONS.has(text);
}

/** What the callback's arguments come from. */
export function collectionOf({ call, method, position }: CallbackLoop): ts.Expression | undefined {
  const callee = unwrap(call.expression);
  if (position > 0 && !method.text.startsWith("replace")) return call.arguments[0];
  return isAccess(callee) ? callee.expression : undefined;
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
