import ts from "typescript";
import { callbackLoopRunning } from "../../flow/callbacks";
import { isRoutine } from "../../flow/routines";
import { nodeCovering } from "../../flow/syntax";
import type { Place, Span } from "../../report/report";
import { changeBetween, growthOf } from "../changes";
import { faceOf, type FunctionWithBody } from "./face-of";

/** An edit within the body of one function, which has the place that the function had before. */
export interface InnerEdit extends Place {
  readonly growth: number;
  /** As it is after the edit. */
  readonly file: ts.SourceFile;
}

/** Tells whether an edit has left a function's face alone, so that code which never read its body is not affected. */
export class Faces {
  /** The face after one keystroke is the face before the next. */
  private readonly last = new WeakMap<ts.Program, { routine: ts.Node; face: string | undefined }>();

  /**
   * Must come before `file` is parsed again, which spoils its tree. The result is to be called with the next program,
   * and gives nothing if the edit may matter to any code.
   */
  follow(file: ts.SourceFile, newText: string, program: ts.Program): (next: ts.Program) => InnerEdit | undefined {
    const change = changeBetween(file.text, newText);
    const routine = functionAround(file, { start: change.start, end: change.oldEnd });
    const face = routine && this.of(routine, program);
    if (!face) return () => undefined;
    const edit = { fileName: file.fileName, start: routine.pos, end: routine.end, growth: growthOf(change) };
    return (next) => {
      const newFile = next.getSourceFile(edit.fileName);
      const after = newFile && functionAround(newFile, { start: change.start, end: change.newEnd });
      const isInPlace = after?.pos === edit.start && after.end === edit.end + edit.growth;
      return isInPlace && this.of(after, next) === face ? { ...edit, file: after.getSourceFile() } : undefined;
    };
  }

  private of(routine: FunctionWithBody, program: ts.Program): string | undefined {
    let last = this.last.get(program);
    if (last?.routine !== routine)
      this.last.set(program, (last = { routine, face: faceOf(routine, program.getTypeChecker()) }));
    return last.face;
  }
}

/** The innermost function, callback loops aside, that has `span` inside its body. */
function functionAround(file: ts.SourceFile, span: Span): FunctionWithBody | undefined {
  const found = ts.findAncestor(nodeCovering(file, { start: span.start - 1, end: span.end }), (node) => {
    if (!isFunctionWithBody(node) || callbackLoopRunning(node)) return false;
    const braces = ts.isBlock(node.body) ? 1 : 0;
    return node.body.getStart() + braces <= span.start && span.end <= node.body.end - braces;
  });
  return found && isFunctionWithBody(found) ? found : undefined;
}

function isFunctionWithBody(node: ts.Node): node is FunctionWithBody {
  return ts.isFunctionLike(node) && isRoutine(node);
}
