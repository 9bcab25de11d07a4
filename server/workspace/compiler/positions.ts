// Changes the positions of nodes in place.
import ts from "typescript";
import { commentsOf, forgetTags } from "./bound-nodes";

/** Moves `root` and all that is in it, and has them look for their tags anew. */
export function move(root: ts.Node, distance: number): void {
  const moveList = (list: ts.NodeArray<ts.Node>): void => {
    shift(list, distance, distance);
    for (const node of list) moveNode(node);
  };
  const moveNode = (node: ts.Node): void => {
    shift(node, distance, distance);
    forgetTags(node);
    commentsOf(node)?.forEach(moveNode);
    ts.forEachChild(node, moveNode, moveList);
  };
  moveNode(root);
}

/** Makes room for `node` to grow: what is around it ends later, and what comes after it moves. */
export function grow(node: ts.Node, growth: number): void {
  const { end } = node;
  const moveIfLater = (sibling: ts.Node): void => void (sibling.pos >= end && move(sibling, growth));
  const adjustList = (list: ts.NodeArray<ts.Node>): void => {
    if (list.end < end) return;
    shift(list, list.pos >= end ? growth : 0, growth);
    list.forEach(moveIfLater);
  };
  for (let outer = node.parent; outer; outer = outer.parent) {
    ts.forEachChild(outer, moveIfLater, adjustList);
    shift(outer, 0, growth);
  }
}

function shift(range: ts.TextRange, atStart: number, atEnd: number): void {
  range.pos += atStart;
  range.end += atEnd;
}
