import ts from "typescript";
import { UnavailableError } from "../answers";
import { TOO_DEEP } from "../limits";

/**
 * The parser builds a chain such as `a.b.c` in a loop, but the binder recurses over it, and an overflow there would
 * cost the whole project. The thread's stack has room for this many levels.
 */
const MAX_DEPTH = 30_000;

export function requireBearableDepth(file: ts.SourceFile): void {
  let level: ts.Node[] = [file];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > MAX_DEPTH) throw new UnavailableError(TOO_DEEP);
    const next: ts.Node[] = [];
    // A node has no more levels than characters.
    const keepIfLong = (child: ts.Node): void => void (child.end - child.pos > MAX_DEPTH - depth && next.push(child));
    for (const node of level) ts.forEachChild(node, keepIfLong);
    level = next;
  }
}
