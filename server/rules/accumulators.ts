// The value that `reduce` hands from one pass to the next.
import ts from "typescript";
import type { AnalyzedFunction, Loop } from "../invariants/analyzed-function";
import { namesIn } from "../syntax/names";
import { unwrap } from "../syntax/nodes";
import type { Variable } from "../types/variables";

export interface Reduction {
  readonly accumulator: Variable;
  readonly initial: ts.Expression | undefined;
  /** What the callback returns. Undefined stands for a path that returns nothing. */
  readonly results: readonly (ts.Expression | undefined)[];
}

/** Undefined unless `loop` is a `reduce` whose first parameter is a name that keeps its value through a pass. */
export function reductionOf(fn: AnalyzedFunction, { callback, extent, natural }: Loop): Reduction | undefined {
  const { variables } = fn.project;
  if (!callback || !/^reduce/.test(callback.method.text) || fn.project.callees.isDeferred(callback)) return undefined;
  const [parameter] = callback.body.parameters;
  if (!parameter || !ts.isIdentifier(parameter.name) || parameter.initializer || parameter.dotDotDotToken)
    return undefined;
  const accumulator = variables.of(parameter.name);
  if (!variables.isConstant(accumulator) || namesIn(callback.body).has("arguments")) return undefined;

  const returns = fn.stepsIn(extent).filter((step) => step.kind === "return" && step.from === callback.body);
  const results = returns.map(({ node }) => (ts.isReturnStatement(node) ? node.expression : (node as ts.Expression)));
  const mayFallOff = natural.latches.some((latch) => !returns.some(({ block }) => block === latch));
  return {
    accumulator,
    initial: callback.call.arguments.at(1),
    results: mayFallOff ? [...results, undefined] : results,
  };
}

/** The expressions that `node` chooses among with `? :`, or else `node` itself. */
export function choicesOf(expression: ts.Expression): ts.Expression[] {
  const node = unwrap(expression);
  return ts.isConditionalExpression(node) ? [...choicesOf(node.whenTrue), ...choicesOf(node.whenFalse)] : [node];
}

export function isEmptyArray(node: ts.Expression | undefined): boolean {
  const literal = node && unwrap(node);
  return !!literal && ts.isArrayLiteralExpression(literal) && literal.elements.length === 0;
}

/** The loops around `node` from the innermost to `last`. What `node` adds to grows with each of them. */
export function loopsUpTo(fn: AnalyzedFunction, node: ts.Node, last: Loop): Loop[] {
  const step = fn.lastStepOf(node);
  const around = step ? fn.loopsAround(step) : [];
  return around.slice(0, around.indexOf(last) + 1);
}
