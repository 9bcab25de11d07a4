// The limits that hold for every rule's edit: some code is not ours to change, and some means more than its value.
import type ts from "typescript";
import type { Project } from "../effects/project";
import { directivesAround, leavesDirective } from "../syntax/directives";
import { isInMisparsedCode } from "../syntax/errors";
import { spanOf } from "../syntax/nodes";
import type { Change } from "./draft";
import type { Fence } from "./fences";
import type { Preamble } from "./preamble";
import type { TextEdit } from "./text-edit";

const DEFERRED =
  "The compiler evaluates this code later, and again when its inputs change. Keep the result in a derived value.";

/** The fence that stops `change`, among those that the code itself shows. */
export function fenceInCode(
  { compilers }: Project,
  anchor: ts.Node,
  preamble: Preamble,
  change: Change,
): Fence | undefined {
  const edits = [...(change.lines.length > 0 ? preamble.open(change.lines) : []), ...change.edits];
  const regions = [...new Set(edits.map(({ start }) => compilers.regionAt(anchor.getSourceFile(), start)))];
  if (regions.includes("verbatim") || isInMisparsedCode(anchor) || !keepsDirectives(anchor, change, edits))
    return { ...spanOf(anchor), isClosed: true };
  const deferred = regions.length > 1 && regions.findLast((region) => typeof region === "object");
  return deferred ? { ...spanOf(deferred), advice: DEFERRED } : undefined;
}

function keepsDirectives(anchor: ts.Node, { lines }: Change, edits: readonly TextEdit[]): boolean {
  const directives = directivesAround(anchor);
  if (directives.length === 0) return true;
  const { text } = anchor.getSourceFile();
  const movesCode = ({ start, end }: TextEdit): boolean => {
    const first = /\w.*/.exec(text.slice(start, end))?.[0].replace(/\W+$/, "");
    return first !== undefined && lines.some(({ code }) => code.includes(first));
  };
  const parts = (edit: TextEdit): boolean =>
    directives.some(({ comment, scope, governed }) => {
      if (edit.start <= comment.start && comment.end <= edit.end) return false;
      if (scope === "token") return edit.start === governed.start;
      const isAtFront = comment.start > governed.start && text.slice(governed.start, edit.start).trim() === "";
      return (
        scope === "line" &&
        /[\r\n]/.test(edit.text) &&
        governed.start <= edit.start &&
        edit.start < governed.end &&
        !isAtFront
      );
    });
  return !edits.some((edit) => parts(edit) || (movesCode(edit) && leavesDirective(edit, anchor)));
}
