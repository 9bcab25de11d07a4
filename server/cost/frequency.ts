// How often a step runs, as far as the source shows.
import ts from "typescript";
import type { Step } from "../flow/flow-graph";
import { jumpsOutOf } from "../flow/loops";
import type { AnalyzedFunction, Loop } from "../invariants/analyzed-function";
import { guardsOf } from "../invariants/guards";
import { encloses, unwrap } from "../syntax/nodes";
import type { Routine } from "../syntax/routines";
import type { Repeats } from "./repeats";

/** The properties that tell one element from all others. */
const KEY_NAME = /^(_?id|key|name|uuid|slug)$/;

/** Whether a test of the loop's own element or counter against one value stands before `step`, so that one pass gets there. */
export function isForOneKey(fn: AnalyzedFunction, repeats: Repeats, step: Step, loop: Loop): boolean {
  const selectsOne = (a: ts.Expression, b: ts.Expression): boolean =>
    isKeyOf(fn, loop, unwrap(a)) && !repeats.variesIn(b, [loop]) && !isCharacter(b);
  return guardsOf(fn, step, loop).some(({ test, holds }) => {
    if (ts.isCaseClause(test.parent)) return holds && selectsOne(test.parent.parent.parent.expression, test);
    const equality = equalityIn(test);
    if (!equality || holds === equality.isNegated) return false;
    return selectsOne(equality.left, equality.right) || selectsOne(equality.right, equality.left);
  });
}

/** Whether a test that goes the same way on every pass, such as that of an option, can keep all passes from `step`. */
export function isBehindOption(fn: AnalyzedFunction, repeats: Repeats, step: Step, loop: Loop): boolean {
  const subjectOf = (test: ts.Expression): ts.Node =>
    ts.isCaseClause(test.parent) ? test.parent.parent.parent.expression : test;
  return guardsOf(fn, step, loop).some(({ test }) => !repeats.variesIn(subjectOf(test), [loop]));
}

function equalityIn(
  test: ts.Expression,
): { left: ts.Expression; right: ts.Expression; isNegated: boolean } | undefined {
  const operator = ts.isBinaryExpression(test) ? test.operatorToken.getText() : "";
  return ts.isBinaryExpression(test) && /^[=!]==?$/.test(operator)
    ? { left: test.left, right: test.right, isNegated: operator[0] === "!" }
    : undefined;
}

function isKeyOf(fn: AnalyzedFunction, loop: Loop, node: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node))
    return KEY_NAME.test(node.name.text) && isKeyOf(fn, loop, unwrap(node.expression));
  const declaration = ts.isIdentifier(node) ? fn.project.variables.of(node).declaration : undefined;
  if (!declaration || !encloses(loop.node, declaration)) return false;
  const body = loop.callback ? loop.callback.body.body : (loop.node as ts.IterationStatement).statement;
  if (encloses(body, declaration)) return false;
  if (!ts.isBindingElement(declaration)) return true;
  const { parent, propertyName, name } = declaration;
  return ts.isArrayBindingPattern(parent)
    ? parent.elements[0] === declaration
    : KEY_NAME.test((propertyName ?? name).getText());
}

/** A text has many of each. */
function isCharacter(node: ts.Expression): boolean {
  return ts.isStringLiteralLike(node) && node.text.length <= 1;
}

/** Whether it runs only when something has gone wrong. */
export function isOnErrorPath(node: ts.Node, loop: Loop): boolean {
  return !!ts.findAncestor(node, (outer) =>
    outer === loop.node ? "quit" : ts.isCatchClause(outer) || ts.isThrowStatement(outer),
  );
}

/** Whether it is left at its first hit. A `throw` does not count, since most runs have none. */
export function mayStopEarly({ callback, node }: Loop): boolean {
  // `some((x) => !…)` is `every` in other words, and mostly runs to its end.
  return callback
    ? /^(some|find)/.test(callback.method.text) && !ts.isPrefixUnaryExpression(callback.body.body)
    : jumpsOutOf(node).some((jump) => !ts.isThrowStatement(jump));
}

/** Whether its words suggest that it does its costly work only on some calls. */
export function keepsCache(routine: Routine): boolean {
  return /cache|memo|loader|\?\?=/i.test(routine.getText().replace(/\bcache:/g, ""));
}
