import ts from "typescript";
import { nodeCache } from "./node-cache";
import { isJavaScript, walk } from "./nodes";

const verdicts = nodeCache<boolean>();

/** Whether the outermost function around `node`, or else its file, may mean something else than the parser made of it. */
export function isInMisparsedCode(node: ts.Node): boolean {
  let root: ts.Node = node.getSourceFile();
  for (let outer = node; outer.parent; outer = outer.parent) if (ts.isFunctionLike(outer)) root = outer;
  let verdict = verdicts.get(root);
  if (verdict === undefined) verdicts.set(root, (verdict = isMisparsed(root)));
  return verdict;
}

/** A Flow cast is a syntax error to this parser. Flow's `f<T>(x)` is none: it reads as two comparisons. */
function isMisparsed(root: ts.Node): boolean {
  const isOperation = (node: ts.Node, operator: ts.SyntaxKind): node is ts.BinaryExpression =>
    ts.isBinaryExpression(node) && node.operatorToken.kind === operator;
  const isFlowCall = (node: ts.Node): boolean =>
    isOperation(node, ts.SyntaxKind.GreaterThanToken) &&
    isOperation(node.left, ts.SyntaxKind.LessThanToken) &&
    ts.isParenthesizedExpression(node.right);
  let found = false;
  walk(
    root,
    (node) => !(found ||= !!(node.flags & ts.NodeFlags.ThisNodeHasError) || (isJavaScript(node) && isFlowCall(node))),
  );
  return found;
}
