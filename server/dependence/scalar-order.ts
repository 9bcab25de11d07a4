// Whether the variables that a nest assigns allow its passes to run in another order.
import ts from "typescript";
import type { Write } from "../flow/definitions";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { isDeclaredIn } from "../invariants/operands";
import { isIncrement, unwrap } from "../syntax/nodes";
import { routineAround } from "../syntax/routines";
import type { Variable } from "../types/variables";
import { captureOf, type CountedLoop, countedLoopAt, MAX_PASSES, mostPassesOf } from "./counted-loops";
import { type Legality, obstacle, SAFE, unless } from "./legality";
import { argumentsOfMath, magnitudeOf } from "./magnitudes";

/** `variable = variable ∘ term`, as a statement. */
interface Reduction {
  readonly node: ts.Expression;
  readonly operator: string;
  /** Absent for `++` and `--`. */
  readonly term?: ts.Expression;
}

/** Each variable must be private to a pass, or be a reduction whose result does not depend on the order. */
export function* scalarOrderIn(fn: AnalyzedFunction, outer: CountedLoop, inner: CountedLoop): Iterable<Legality> {
  const { variables } = fn.project;
  const { loop } = outer;
  const writes = fn.stepsIn(loop.extent).filter((step) => step.kind === "write");
  for (const variable of new Set(writes.map(({ node }) => variables.of(node)))) {
    if (variable === outer.counter || variable === inner.counter) continue;
    if (
      isDeclaredIn(inner.node.statement, variable) &&
      (variables.isBlockScoped(variable) || variable.owner !== routineAround(loop.node))
    )
      continue;
    const own = writes.filter(({ node }) => variables.of(node) === variable);
    const isLocal = variable.owner === routineAround(loop.node) && !variables.isShared(variable);
    yield unless("carried scalar", isLocal && !captureOf(fn, variable) ? undefined : own[0].node);
    if (fn.definitions.isLiveAt(variable, loop.header)) yield orderOfReduction(fn, outer, variable, own);
  }
}

function orderOfReduction(
  fn: AnalyzedFunction,
  outer: CountedLoop,
  variable: Variable,
  writes: readonly Write[],
): Legality {
  const reductions = writes.map((write) => reductionAt(fn, write));
  const reads = fn.definitions.readsOf(variable).filter((step) => fn.repeats(outer.loop, step));
  const isReduction =
    reductions.every((reduction) => !!reduction) &&
    reductions.every(({ operator }) => operator === reductions[0].operator) &&
    reads.length === writes.length;
  if (!isReduction || !fn.project.types.isOnly(writes[0].node, "number"))
    return obstacle("carried scalar", writes[0].node);
  if (reductions[0].operator !== "+") return SAFE;

  const entering = fn.definitions
    .reachingAt(variable, fn.flow.steps[outer.loop.extent.first])
    .filter((write) => write === "entry" || !writes.includes(write))
    .map((write) =>
      write !== "entry" && write.source.kind === "expression" ? magnitudeOf(fn.project, write.source.node) : undefined,
    );
  const added = reductions.map(
    ({ term }, position) => (term ? magnitudeOfTerm(fn, term) : 1) * passesAt(fn, writes[position]),
  );
  const largest = [...entering, ...added].reduce<number>((sum, magnitude) => sum + (magnitude ?? Infinity), 0);
  return unless("floating-point sum", largest <= Number.MAX_SAFE_INTEGER ? undefined : reductions[0].node);
}

function reductionAt({ project }: AnalyzedFunction, { node: name }: Write): Reduction | undefined {
  const { parent: node } = name;
  if (!ts.isExpressionStatement(node.parent)) return undefined;
  if (isIncrement(node)) return { node, operator: "+" };
  if (!ts.isBinaryExpression(node)) return undefined;
  const operator = node.operatorToken.getText();
  if (/^[-+|&^]=$/.test(operator)) return { node, operator: operator[0].replace("-", "+"), term: node.right };
  const isOwn = (operand: ts.Expression): boolean => project.variables.namedBy(operand) === project.variables.of(name);
  const value = unwrap(node.right);
  if (operator !== "=") return undefined;
  if (ts.isBinaryExpression(value) && value.operatorToken.kind === ts.SyntaxKind.PlusToken && isOwn(value.left))
    return { node, operator: "+", term: value.right };
  const extreme = [/^min$/, /^max$/].find((method) => argumentsOfMath(project, value, method)?.some(isOwn));
  return extreme && { node, operator: extreme.source };
}

/** A missing element makes the sum NaN in any order. */
function magnitudeOfTerm({ project }: AnalyzedFunction, term: ts.Expression): number {
  const node = project.variables.trace(term);
  if (ts.isConditionalExpression(node))
    return Math.max(...[node.whenTrue, node.whenFalse].map((part) => magnitudeOf(project, part) ?? Infinity));
  if (!ts.isElementAccessExpression(node)) return magnitudeOf(project, node) ?? Infinity;
  const bits = project.types
    .alternativesOf(project.types.of(node.expression))
    .map(
      (type) =>
        (project.types.kindOf(type) === "TypedArray" && /^(?:Int|Uint)(\d+)/.exec(type.symbol?.name ?? "")) ||
        undefined,
    );
  return Math.max(...bits.map((match) => 2 ** Number(match?.[1] ?? Infinity)));
}

function passesAt(fn: AnalyzedFunction, write: Write): number {
  const counts = fn.loopsAround(write).map(({ node }) => {
    const counted = countedLoopAt(fn, node);
    return counted ? mostPassesOf(fn, counted) : MAX_PASSES;
  });
  return Math.min(
    counts.reduce((product, count) => product * count),
    MAX_PASSES,
  );
}
