// Tells a loop that asks about each element from one that pages, retries or already works in batches.
import ts from "typescript";
import { mayStopEarly } from "../../cost/frequency";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { collectionOf } from "../../syntax/callbacks";
import { isBindingName, namesIn } from "../../syntax/names";
import { encloses, findAll, isIncrement } from "../../syntax/nodes";
import { calleeNameOf } from "./requests";

const BATCHES = /batch|chunk|(?<!status_?)pages?(?![a-z])|slice|retr(y|ie)|attempt/i;
const PAUSES = /^(sleep|delay|wait|setTimeout|throttle)/i;
/** What stands before the list of keys in a batched query, or before the position in a paged one. */
const LIST_OR_POSITION = /(\b(in|offset|skip|cursor|page)\]?['"]?\s*[:=(]|\b(whereIn\([^,]*,|In\(|IN \(|ANY ?\())\W*$/;

export function walksItems(fn: AnalyzedFunction, loop: Loop): boolean {
  const head = headOf(loop);
  if (!head || head.some((part) => [...namesAndKeysIn(part)].some((name) => BATCHES.test(name)))) return false;
  // One that is left at its first success tries alternatives, and one that sleeps keeps to a rate limit.
  const sleeps = ({ node }: { node: ts.Node }): boolean => ts.isCallExpression(node) && PAUSES.test(calleeNameOf(node));
  return !mayStopEarly(loop) && !fn.stepsIn(loop.extent).some(sleeps);
}

/** The code that names the collection and its element, if the loop takes one element after the other. */
function headOf({ node, callback }: Loop): ts.Node[] | undefined {
  if (callback) return [collectionOf(callback) ?? [], callback.body.parameters.map(({ name }) => name)].flat();
  if (ts.isForOfStatement(node) && node.awaitModifier) return undefined;
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return [node.expression, node.initializer];
  if (!ts.isForStatement(node) || !node.incrementor || !node.initializer || !node.condition) return undefined;
  const head = [node.initializer, node.condition];
  const takesOne = isIncrement(node.incrementor) || /[+-]= 1$/.test(node.incrementor.getText());
  return takesOne && head.some((part) => /\.length\b/.test(part.getText())) ? head : undefined;
}

/** Those of a callback inside it say nothing about the collection. */
function namesAndKeysIn(node: ts.Node): ReadonlySet<string> {
  if (ts.isCallExpression(node)) return new Set([calleeNameOf(node).replace(/^slice$/, "")]);
  return ts.isPropertyAccessExpression(node) ? new Set([node.name.text]) : namesIn(node);
}

/** Whether what `request` takes from the pass is a list of keys, or a position to go on from. */
export function asksForMany({ project }: AnalyzedFunction, loop: Loop, request: ts.CallExpression): boolean {
  const { variables, types } = project;
  const { text } = request.getSourceFile();
  return findAll(request, isBindingName).some((name) => {
    const { declaration } = variables.of(name);
    if (!declaration || !encloses(loop.node, declaration) || encloses(request, declaration)) return false;
    if (LIST_OR_POSITION.test(text.slice(request.getStart(), name.getStart()))) return true;
    const isWhole =
      !ts.isElementAccessExpression(name.parent) && !/^length$/.test(name.parent.getLastToken()?.getText() ?? "");
    return /^(offset|skip|cursor|page)$/.test(name.text) || (isWhole && types.isOnly(name, "Array"));
  });
}
