// Reads any walk over a list that compares each element's key with one value, however it is written.
import ts from "typescript";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { variesIn } from "../../invariants/operands";
import { type CallbackLoop, callbackLoopOf, collectionOf } from "../../syntax/callbacks";
import { isFunctionLiteral, unwrap } from "../../syntax/nodes";

export type ScanNode = ts.CallExpression | ts.ForOfStatement | ts.ForStatement;

export interface Scan {
  readonly list: ts.Expression;
  /** Absent if no code reads it. */
  readonly key?: ts.Expression;
  readonly sought: ts.Expression;
}

/** Goes by syntax alone. */
export function mayBeScan(node: ts.Node): node is ScanNode {
  return mayBeLodashSearch(node) || (!!listOf(node) && equalitiesIn(node).length > 0);
}

const SEARCH = /^_?(find|findLast|findIndex|some|filter|includes|indexOf)$/;

function mayBeLodashSearch(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || node.arguments.length !== 2 || isFunctionLiteral(node.arguments[1])) return false;
  return SEARCH.test(
    (ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression).getText(),
  );
}

/** As in `_.includes(ids, id)` and `_.find(users, { id })`. */
export function lodashScansOf({ project }: AnalyzedFunction, node: ts.Node): Scan[] {
  const name = mayBeLodashSearch(node) && project.callees.onlyBuiltinOf(node)?.name;
  if (!name || !name.startsWith("lodash.")) return [];
  const [list, sought] = node.arguments;
  if (/(includes|indexOf)$/.test(name)) return [{ list, sought }];
  const members = ts.isObjectLiteralExpression(sought) ? sought.properties : [];
  return members.flatMap((member) => {
    const value = ts.isPropertyAssignment(member) ? member.initializer : member.name;
    return value && ts.isExpression(value) ? { list, sought: value } : [];
  });
}

/** One for each comparison of something that differs between the elements with something that does not. */
export function scansOf(fn: AnalyzedFunction, loop: Loop): Scan[] {
  const list = listOf(loop.node);
  if (!list) return [];
  const isCounter = (node: ts.Expression): boolean =>
    ts.isForStatement(loop.node) && ts.isIdentifier(node) && !!loop.node.condition?.getText().startsWith(node.text);
  return equalitiesIn(loop.node).flatMap(({ left, right }) => {
    const [key, sought] = variesIn(fn, loop, left) ? [left, right] : [right, left];
    return variesIn(fn, loop, key) && !variesIn(fn, loop, sought) && !isCounter(key) ? { list, key, sought } : [];
  });
}

function listOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isForOfStatement(node)) return node.awaitModifier ? undefined : node.expression;
  const loop = callbackLoopOf(node);
  if (loop) return SEARCH.test(loop.method.text) || isForEach(loop) ? collectionOf(loop) : undefined;
  const condition = ts.isForStatement(node) && node.condition;
  const bound = condition && ts.isBinaryExpression(condition) && condition.right;
  return bound && ts.isPropertyAccessExpression(bound) && bound.name.text === "length" ? bound.expression : undefined;
}

function isForEach({ method }: CallbackLoop): boolean {
  return /^_?(forEach|each)$/.test(method.text);
}

/** Those that decide whether a pass does anything at all. */
function equalitiesIn(node: ts.Node): ts.BinaryExpression[] {
  if (ts.isIterationStatement(node, false)) return decidingIn(node.statement);
  const loop = callbackLoopOf(node);
  if (!loop) return [];
  const { body } = loop.body;
  if (isForEach(loop)) return ts.isBlock(body) ? decidingIn(body) : [];
  if (!ts.isBlock(body)) return alternativesIn(body, "=", []);
  const result = body.statements.at(-1);
  return result && ts.isReturnStatement(result) && result.expression
    ? alternativesIn(result.expression, "=", body.statements)
    : [];
}

function decidingIn(body: ts.Statement): ts.BinaryExpression[] {
  const statements = ts.isBlock(body) ? body.statements : [body];
  const [test, ...rest] = statements.filter((statement) => !ts.isVariableStatement(statement));
  if (!test || !ts.isIfStatement(test) || test.elseStatement) return [];
  if (/^\{?\s*(continue|return);?\s*\}?$/.test(test.thenStatement.getText()) && rest.length > 0)
    return alternativesIn(test.expression, "!", statements);
  return rest.length === 0 ? alternativesIn(test.expression, "=", statements) : [];
}

/** `sign` starts the operator that is sought. A name stands for its value among `statements`. */
function alternativesIn(
  test: ts.Expression,
  sign: "=" | "!",
  statements: readonly ts.Statement[],
): ts.BinaryExpression[] {
  const found: ts.BinaryExpression[] = [];
  const locals = statements.filter(ts.isVariableStatement).flatMap((each) => each.declarationList.declarations);
  const pending = new Set([unwrap(test)]);
  const add = (...parts: (ts.Expression | undefined)[]): void =>
    parts.forEach((part) => part && pending.add(unwrap(part)));
  for (const node of pending) {
    if (ts.isIdentifier(node)) add(locals.find(({ name }) => name.getText() === node.text)?.initializer);
    if (ts.isConditionalExpression(node)) add(node.whenTrue, node.whenFalse);
    if (!ts.isBinaryExpression(node)) continue;
    const operator = node.operatorToken.getText();
    if (operator === "&&" || operator === "||") add(node.left, node.right);
    else if (operator === `${sign}==` || operator === `${sign}=`) found.push(node);
  }
  return found;
}
