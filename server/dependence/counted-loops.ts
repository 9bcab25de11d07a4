import ts from "typescript";
import { counterOf } from "../cost/counters";
import type { AnalyzedFunction, Loop } from "../invariants/analyzed-function";
import { isDeclaredIn } from "../invariants/operands";
import { analyzedRoutineOf, type CallbackLoop } from "../syntax/callbacks";
import { encloses, unwrap } from "../syntax/nodes";
import { routineAround } from "../syntax/routines";
import type { Variable } from "../types/variables";
import { type Legality, obstacle, SAFE } from "./legality";
import { integerIn, magnitudeOf } from "./magnitudes";

/** `for (let i = start; i < bound; i += step)`, up or down, where nothing else assigns to `i`. */
export interface CountedLoop {
  readonly loop: Loop;
  readonly node: ts.ForStatement;
  readonly counter: Variable;
  readonly start: ts.Expression;
  /** An integer, negative for a loop that counts down. */
  readonly step: number;
  /** With its parentheses and casts. */
  readonly bound: ts.Expression;
  /** Whether the counter may equal the bound. */
  readonly isInclusive: boolean;
  readonly initializer: ts.ForInitializer;
  readonly test: ts.BinaryExpression;
  /** The counter in the test. */
  readonly tested: ts.Identifier;
  readonly update: ts.Expression;
}

/** Taken on trust for a loop, and for a nest as a whole: this many passes would take a quarter of an hour or more. */
export const MAX_PASSES = 2 ** 40;

export function countedLoopAt(fn: AnalyzedFunction, node: ts.Node): CountedLoop | undefined {
  if (!ts.isForStatement(node)) return undefined;
  const { project } = fn;
  const { initializer, condition: test, incrementor: update } = node;
  const loop = fn.loops.find((other) => other.node === node);
  const found = loop && counterOf(fn.flow, fn.definitions, project.variables, loop);
  if (!found?.bound || !loop || !initializer || !update || !test || !ts.isBinaryExpression(test)) return undefined;
  const { variable: counter, start, direction } = found;
  if (start?.source.kind !== "expression" || !encloses(initializer, start.node)) return undefined;

  const isReversed = unwrap(test.left) === found.bound;
  const [tested, bound] = isReversed ? [test.right, test.left] : [test.left, test.right];
  const operator = test.operatorToken.getText();
  const goesOn = (direction === "up") === isReversed ? /^>=?$/ : /^<=?$/;
  const size = found.step ? integerIn(project, found.step) : 1;
  if (!ts.isIdentifier(tested) || !goesOn.test(operator) || size === undefined || size <= 0) return undefined;
  if (!fn.definitions.writesOf(counter).some((write) => write.node.parent === update)) return undefined;
  const isNumber = (side: ts.Expression): boolean =>
    project.types.isOnly(side, "number") || project.types.isOnly(side, "any");
  if (![test.left, test.right].every(isNumber) || !isAssignedOnlyBy(fn, routineAround(node), counter)) return undefined;

  const step = direction === "up" ? size : -size;
  const isInclusive = operator.endsWith("=");
  return { loop, node, counter, start: start.source.node, step, bound, isInclusive, initializer, test, tested, update };
}

function isAssignedOnlyBy({ project }: AnalyzedFunction, routine: ts.Node, variable: Variable): boolean {
  const assignments = project.variables.assignmentsOf(variable);
  return (
    variable.owner === routine &&
    assignments !== "anywhere" &&
    assignments.every((assignment) => routineAround(assignment) === routine)
  );
}

/** The loops in `outermost`, itself included, whose bodies hold `node`, from the outside in. */
export function countedLoopsAround(fn: AnalyzedFunction, node: ts.Node, outermost: Loop): CountedLoop[] {
  return fn.loops
    .filter((loop) => encloses(outermost.node, loop.node) && ts.isForStatement(loop.node))
    .flatMap((loop) => countedLoopAt(fn, loop.node) ?? [])
    .filter((counted) => encloses(counted.node.statement, node));
}

/** The `for` statement that is all of the body of `node`, which makes the two a perfect nest. */
export function onlyLoopIn({ statement }: ts.IterationStatement): ts.ForStatement | undefined {
  const only = ts.isBlock(statement) && statement.statements.length === 1 ? statement.statements[0] : statement;
  return ts.isForStatement(only) ? only : undefined;
}

export function mostPassesOf({ project }: AnalyzedFunction, { start, bound, step }: CountedLoop): number {
  const span = (magnitudeOf(project, start) ?? Infinity) + (magnitudeOf(project, bound) ?? Infinity);
  return Math.min(span / Math.abs(step) + 1, MAX_PASSES);
}

/** Whether each pass has a binding of its own for the counter. */
function declaresCounter({ initializer, counter }: CountedLoop): boolean {
  return (initializer.flags & ts.NodeFlags.Let) !== 0 && isDeclaredIn(initializer, counter);
}

export function setsOnlyCounter({ initializer, start }: CountedLoop): Legality {
  const isAlone = ts.isVariableDeclarationList(initializer)
    ? initializer.declarations.length === 1
    : start.parent === initializer;
  return isAlone ? SAFE : obstacle("several variables", initializer);
}

/** Whether only the passes see the counter, so that it may have another value at each of `exits`. */
export function keepsCounterToItself(
  fn: AnalyzedFunction,
  counted: CountedLoop,
  exits = counted.loop.natural.exits,
): Legality {
  const { counter, initializer } = counted;
  if (declaresCounter(counted)) return SAFE;
  const capture = captureOf(fn, counter);
  if (capture) return obstacle("counter is captured", capture);
  const isSeenLater =
    fn.project.variables.isShared(counter) || exits.some(({ to }) => fn.definitions.isLiveAt(counter, to));
  return isSeenLater ? obstacle("counter outlives loop", initializer) : SAFE;
}

/** A use of a local variable in a closure that may run at any time, unlike the callback of `map`. */
export function captureOf(fn: AnalyzedFunction, variable: Variable): ts.Identifier | undefined {
  const { callees } = fn.project;
  const runsAtOnce = (loop: CallbackLoop): boolean =>
    callees.isLoop(loop) && !callees.isDeferred(loop) && !callees.of(loop.call.expression).isGuess;
  const owner = variable.owner && analyzedRoutineOf(variable.owner, runsAtOnce);
  return fn.usesOf(variable).find((use) => analyzedRoutineOf(routineAround(use), runsAtOnce) !== owner);
}
