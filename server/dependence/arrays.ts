// What the types and the allocation of an array show of it.
import ts from "typescript";
import { isExposed } from "../effects/abstract-objects";
import type { Project } from "../effects/project";
import type { AnalyzedFunction, Loop } from "../invariants/analyzed-function";
import { isFunctionLiteral, isMethodCall, unwrap } from "../syntax/nodes";

/** `any` may be either of the others. */
export type ArrayKind = "Array" | "TypedArray" | "any";

export function arrayKindOf({ types }: Project, node: ts.Expression): ArrayKind | undefined {
  const kinds = types.kindsOf(types.of(node)).filter((kind) => kind !== "nullish");
  const arrays = kinds.filter((kind): kind is ArrayKind => /^(Array|TypedArray|any)$/.test(kind));
  return arrays.length < kinds.length ? undefined : arrays.length > 1 ? "any" : arrays.at(0);
}

/** An array of rows is not one of its rows of numbers. */
export function holdDifferentKinds(project: Project, a: ts.Expression, b: ts.Expression): boolean {
  const holdsRows = (node: ts.Expression): boolean => project.trust.holdsOnly(node, ["Array", "TypedArray"]);
  const holdsScalars = (node: ts.Expression): boolean => project.trust.holdsOnly(node, ["number", "string", "boolean"]);
  const areArrays = [a, b].every((node) => arrayKindOf(project, node) === "Array");
  return areArrays && ((holdsRows(a) && holdsScalars(b)) || (holdsScalars(a) && holdsRows(b)));
}

/** Whether each evaluation makes a new array, with memory of its own. */
export function isAllocation(project: Project, expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (isMethodCall(node, "fill")) return isAllocation(project, node.expression.expression);
  if (ts.isNewExpression(node)) {
    const name = project.callees.builtinConstructedBy(node.expression)?.name;
    return name === "Array.new" || (name === "TypedArray.new" && lengthGivenTo(project, node) !== undefined);
  }
  const name = ts.isCallExpression(node) ? project.callees.onlyBuiltinOf(node)?.name : undefined;
  return ts.isArrayLiteralExpression(node) || /^(Typed)?Array(\.(call|from|of)|#(slice|map))$/.test(name ?? "");
}

/** The expressions whose values an allocation puts into its array, if they can be seen. */
export function elementsGivenTo(project: Project, allocation: ts.Expression): readonly ts.Expression[] | undefined {
  if (ts.isArrayLiteralExpression(allocation)) return allocation.elements;
  if (!isMethodCall(allocation, "from", "map") || !isAllocation(project, allocation)) return undefined;
  const callback = allocation.arguments.at(allocation.expression.name.text === "from" ? 1 : 0);
  return callback && isFunctionLiteral(callback) && !ts.isBlock(callback.body) ? [callback.body] : undefined;
}

/** Whether every row of `matrix` was made for its place, and no other has been put there by the end of `loop`. */
export function hasOwnRows(fn: AnalyzedFunction, matrix: ts.Expression, loop: Loop): boolean {
  const rows = elementsGivenTo(fn.project, fn.project.variables.trace(matrix));
  return !!rows?.every((row) => isAllocation(fn.project, row)) && isAsAllocated(fn, matrix, loop);
}

/** The expression that gave `array` the length that it has throughout `loop`. */
export function allocatedLengthOf(fn: AnalyzedFunction, array: ts.Expression, loop: Loop): ts.Expression | undefined {
  const length = lengthGivenTo(fn.project, fn.project.variables.trace(array));
  return length && (arrayKindOf(fn.project, array) === "TypedArray" || isAsAllocated(fn, array, loop))
    ? length
    : undefined;
}

/** The `n` of `new Float64Array(n)` or `Array.from({ length: n })`. */
export function lengthGivenTo({ callees, types }: Project, allocation: ts.Expression): ts.Expression | undefined {
  if (ts.isNewExpression(allocation)) {
    const [first] = allocation.arguments ?? [];
    const isTyped = callees.builtinConstructedBy(allocation.expression)?.name === "TypedArray.new";
    return isTyped && first && types.isOnly(first, "number") ? first : undefined;
  }
  if (!isMethodCall(allocation, "from") || !callees.onlyBuiltinOf(allocation)) return undefined;
  const [first] = allocation.arguments;
  const [only, ...others] = first && ts.isObjectLiteralExpression(first) ? first.properties : [];
  const isLength = only && others.length === 0 && ts.isPropertyAssignment(only) && only.name.getText() === "length";
  return isLength ? only.initializer : undefined;
}

function isAsAllocated(fn: AnalyzedFunction, array: ts.Expression, loop: Loop): boolean {
  const made = fn.flow.extents.get(fn.project.variables.trace(array));
  const objects = [...fn.facts.valueOf(array)];
  const { horizon } = fn.modSetOf(loop);
  if (!made || objects.some((obj) => isExposed(obj, horizon))) return false;
  return fn
    .stepsIn({ first: made.end, end: horizon + 1 })
    .flatMap((step) => fn.effectsAt(step))
    .every((effect) => effect.kind !== "write" || !objects.some((obj) => effect.objects.has(obj)));
}
