// The text for a value of a counter, such as `i + 2` or `xs.length - 1`, and how it fits where the counter stood.
import ts from "typescript";
import type { CountedLoop } from "../../dependence/counted-loops";
import { integerIn, magnitudeOf } from "../../dependence/magnitudes";
import { siblingsOf } from "../../edits/layout";
import { namesIn } from "../../syntax/names";
import { isAssignmentOperator } from "../../syntax/nodes";
import { type Replacement, replacing } from "./copier";
import type { Site } from "./transformation";

/** `base + offset` */
export interface CounterValue {
  /** Absent for a number that is written out. */
  readonly base?: { readonly text: string; readonly isPrimary: boolean };
  readonly offset: number;
  /** Whether further offsets can be added up with this one, without rounding in another way. */
  readonly isInteger: boolean;
}

export function counterPlus({ counter }: CountedLoop, offset: number): CounterValue {
  return { base: { text: counter.name, isPrimary: true }, offset, isInteger: true };
}

export function startOf({ fn: { project }, copier }: Site, { start }: CountedLoop): CounterValue {
  const isInteger = magnitudeOf(project, start) !== undefined;
  const literal = namesIn(start).size === 0 ? integerIn(project, start) : undefined;
  if (literal !== undefined) return { offset: literal, isInteger };
  const offset = isInteger ? offsetIn(start) : undefined;
  const base = offset !== undefined && ts.isBinaryExpression(start) ? start.left : start;
  const isPrimary = ts.isLeftHandSideExpression(base) && !ts.isNumericLiteral(base);
  const isSummand = isPrimary || (ts.isBinaryExpression(base) && /^[-+*/%]$/.test(base.operatorToken.getText()));
  const text = copier.copy(base).join(copier.layout.lineEnd);
  return {
    base: isSummand ? { text, isPrimary } : { text: `(${text})`, isPrimary: true },
    offset: offset ?? 0,
    isInteger,
  };
}

export function shifted(value: CounterValue, by: number): CounterValue {
  return { ...value, offset: value.offset + by };
}

export function textOf({ base, offset }: CounterValue): string {
  if (!base) return String(offset);
  return offset === 0 ? base.text : `${base.text} ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`;
}

export function isUseOfCounter({ fn }: Site, { counter }: CountedLoop, node: ts.Node): node is ts.Identifier {
  return ts.isIdentifier(node) && node.text === counter.name && fn.usesOf(counter).includes(node);
}

/** Puts `value` in the place of `node`, if that is the counter, or the counter and an offset. */
export function substitution(
  site: Site,
  counted: CountedLoop,
  value: CounterValue,
  node: ts.Node,
): Replacement | undefined {
  const offset = value.isInteger ? offsetIn(node) : undefined;
  const use = offset !== undefined && ts.isBinaryExpression(node) ? node.left : node;
  if (!isUseOfCounter(site, counted, use)) return undefined;
  const sum = shifted(value, offset ?? 0);
  const text = textOf(sum);
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === node) return replacing(node, `${use.text}: ${text}`);

  const isPrimary = sum.base
    ? sum.base.isPrimary && sum.offset === 0
    : sum.offset >= 0 && !ts.isPropertyAccessExpression(parent);
  const operand = isPrimary || takesSum(node) ? text : `(${text})`;
  const statement = ts.findAncestor(node, ts.isStatement);
  const mayJoinLines = statement?.getStart() === node.getStart() && !!siblingsOf(statement) && /^[-([`]/.test(operand);
  const isGuarded = node.getSourceFile().text.slice(0, node.pos).endsWith(";");
  return replacing(node, mayJoinLines && !isGuarded ? `;${operand}` : operand);
}

/** The test that the loop makes before its first pass. */
export function firstTestOf(site: Site, counted: CountedLoop): string {
  const { bound, step, isInclusive } = counted;
  const start = startOf(site, counted);
  const limit = site.copier.copy(bound).join(site.copier.layout.lineEnd);
  const [below, above] = isInclusive ? ["<=", ">="] : ["<", ">"];
  return start.base
    ? `${textOf(start)} ${step > 0 ? below : above} ${limit}`
    : `${limit} ${step > 0 ? above : below} ${textOf(start)}`;
}

export function advanceOf(name: string, step: number): string {
  return `${name} ${step < 0 ? "-" : "+"}= ${Math.abs(step)}`;
}

/** The 2 of `x + 2`. */
function offsetIn(node: ts.Node): number | undefined {
  if (!ts.isBinaryExpression(node) || !ts.isNumericLiteral(node.right)) return undefined;
  const sign = { "+": 1, "-": -1 }[node.operatorToken.getText()];
  const offset = Number(node.right.text);
  return sign && Number.isInteger(offset) && offset < 2 ** 32 ? sign * offset : undefined;
}

/** Whether `a + b` can stand there without parentheses. */
function takesSum(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isElementAccessExpression(parent) || ts.isCallExpression(parent)) return parent.expression !== node;
  if (ts.isBinaryExpression(parent)) {
    const operator = parent.operatorToken.getText();
    const isLooser = isAssignmentOperator(parent.operatorToken.kind) || /^([<>]=?|[=!]==?|,)$/.test(operator);
    return isLooser || (/^[-+]$/.test(operator) && parent.left === node);
  }
  return (
    !ts.isExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isArrowFunction(parent) ||
    ts.isJsxExpression(parent)
  );
}
