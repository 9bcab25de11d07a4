// Which numbers are sure to be integers, and how large they can be. The type `number` tells neither.
import ts from "typescript";
import type { Project } from "../effects/project";
import { isAssigned } from "../syntax/access";
import { isIncrement, unwrap } from "../syntax/nodes";
import type { Variable } from "../types/variables";
import { assuming, type Legal, SAFE } from "./legality";

/** No length, and no result of a bitwise operator, is larger. */
const MAX_WORD = 2 ** 32;
const MAX_DEPTH = 12;

/** The value of an integer that is written out, be it through constants and arithmetic. */
export function integerIn(project: Project, expression: ts.Expression, depth = 0): number | undefined {
  const node = project.variables.trace(expression);
  const valueOf = (operand: ts.Expression): number => integerIn(project, operand, depth + 1) ?? NaN;
  let value = NaN;
  if (ts.isNumericLiteral(node)) value = Number(node.text);
  else if (depth >= MAX_DEPTH) return undefined;
  else if (isNegation(node)) value = -valueOf(node.operand);
  else if (ts.isBinaryExpression(node)) {
    const operator = node.operatorToken.getText();
    if (operator === "+") value = valueOf(node.left) + valueOf(node.right);
    if (operator === "-") value = valueOf(node.left) - valueOf(node.right);
    if (operator === "*") value = valueOf(node.left) * valueOf(node.right);
  }
  return Number.isSafeInteger(value) && !Object.is(value, -0) ? value : undefined;
}

export function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken;
}

export function isLength(node: ts.Node): node is ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(node) && node.name.text === "length" && !ts.isOptionalChain(node);
}

/** The arguments of a call of `Math[name]`. */
export function argumentsOfMath(project: Project, node: ts.Node, name: RegExp): readonly ts.Expression[] | undefined {
  if (!ts.isCallExpression(node) || node.arguments.length === 0 || node.arguments.some(ts.isSpreadElement))
    return undefined;
  const [owner, method] = project.callees.onlyBuiltinOf(node)?.name.split("#") ?? [];
  return owner === "Math" && name.test(method) ? node.arguments : undefined;
}

export function asInteger(project: Project, node: ts.Expression): Legal {
  return magnitudeOf(project, node) === undefined ? assuming({ kind: "is integer", at: node }) : SAFE;
}

/** A bound on the absolute value of an integer, which may be infinite. Undefined if it may be any other number. */
export function magnitudeOf(project: Project, node: ts.Expression): number | undefined {
  const magnitude = measure(project, node, []);
  return Number.isNaN(magnitude) ? undefined : magnitude;
}

/** NaN stands for what may be no integer, so that arithmetic passes it on. */
function measure(project: Project, expression: ts.Expression, visiting: readonly Variable[]): number {
  const node = unwrap(expression);
  const of = (operand: ts.Expression): number => measure(project, operand, visiting);
  if (ts.isNumericLiteral(node)) return Math.abs(integerIn(project, node) ?? NaN);
  if (isNegation(node)) return of(node.operand);
  if (isLength(node)) return countsElements(project, node) ? MAX_WORD : NaN;
  if (ts.isIdentifier(node)) return measureVariable(project, project.variables.of(node), visiting);
  if (ts.isBinaryExpression(node)) {
    const operator = node.operatorToken.getText();
    if (/^[-+]=?$/.test(operator)) return of(node.left) + of(node.right);
    if (/^\*=?$/.test(operator)) return Math.max(of(node.left), 1) * Math.max(of(node.right), 1);
    if (operator === "=") return of(node.right);
    return /^([|&^]|<<|>>>?)=?$/.test(operator) && project.types.isOnly(node, "number") ? MAX_WORD : NaN;
  }
  const [rounded] = argumentsOfMath(project, node, /^(floor|ceil|round|trunc)$/)?.map(unwrap) ?? [];
  if (rounded && ts.isBinaryExpression(rounded) && rounded.operatorToken.kind === ts.SyntaxKind.SlashToken)
    return integerIn(project, rounded.right) ? of(rounded.left) : NaN;
  return Math.max(...(argumentsOfMath(project, node, /^(min|max|abs)$/)?.map(of) ?? [NaN]));
}

/** The `length` of a vector or of a rope is any number. */
function countsElements({ types }: Project, { expression }: ts.PropertyAccessExpression): boolean {
  return types.kindsOf(types.of(expression)).every((kind) => /^(Array|TypedArray|string|nullish)$/.test(kind));
}

/** A variable holds integers if all that it is given are, supposing that it has held only integers so far. */
function measureVariable(project: Project, variable: Variable, visiting: readonly Variable[]): number {
  if (visiting.includes(variable)) return Infinity;
  const { declaration } = variable;
  const assignments = project.variables.assignmentsOf(variable);
  const first = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  if (!first || assignments === "anywhere" || visiting.length >= MAX_DEPTH) return NaN;
  const of = (node: ts.Expression): number => measure(project, node, [...visiting, variable]);
  const given = assignments.map(({ parent }) =>
    isIncrement(parent) ? Infinity : ts.isBinaryExpression(parent) && !isAssigned(parent) ? of(parent) : NaN,
  );
  return Math.max(of(first), ...given);
}
