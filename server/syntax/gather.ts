import ts from "typescript";
import { nodeCache } from "./node-cache";
import { walk } from "./nodes";

/** Adds to `found` what `node` itself has to offer. */
export type Picker<T> = (node: ts.Node, found: T[]) => void;

/** In characters. A longer statement, such as the function around a bundle, is remembered in pieces. */
const MAX_PIECE_LENGTH = 20_000;

/** What `pick` finds in the code under `root`, types aside, in source order. */
export function gather<T>(root: ts.Node, pick: Picker<T>): T[] {
  const found: T[] = [];
  walk(root, (node) => {
    pick(node, found);
    return mayHoldCode(node);
  });
  return found;
}

/**
 * `gather` for code that is edited. An incremental parse keeps most statements, so after an edit only the one around
 * it is walked again.
 */
export function gatherer<T>(pick: Picker<T>): (root: ts.Node) => T[] {
  const pieces = nodeCache<{ readonly setting: ts.SyntaxKind; readonly found: readonly T[] }>();
  return (root) => {
    if (root.end - root.pos <= MAX_PIECE_LENGTH) return gather(root, pick);
    const found: T[] = [];
    walk(root, (node) => {
      if (node.end - node.pos >= MAX_PIECE_LENGTH || !ts.isStatement(node)) {
        pick(node, found);
        return mayHoldCode(node);
      }
      // When braces come or go, a statement may be kept and yet have moved to the top of the file, or away from it.
      const setting = node.parent.kind;
      let piece = pieces.get(node);
      if (piece?.setting !== setting) pieces.set(node, (piece = { setting, found: gather(node, pick) }));
      found.push(...piece.found);
      return false;
    });
    return found;
  };
}

function mayHoldCode(node: ts.Node): boolean {
  return !ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node);
}
