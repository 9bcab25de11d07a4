import ts from "typescript";
import type { TypedProgram } from "../../effects/project";
import { callbackLoopRunning } from "../../flow/callbacks";
import { type FunctionWithBody, isFunctionWithBody } from "../../flow/routines";
import { nodeCovering } from "../../flow/syntax";
import type { Place, Span } from "../../report/report";
import { type Change, changeBetween, growthOf } from "../changes";
import { faceOf } from "./face-of";
import { topLevelOf } from "./top-level";

/** The code that an edit has touched, in the place that it had before. */
export interface Edit extends Place {
  readonly growth: number;
  /** Its tree is spoilt. */
  readonly before: ts.SourceFile;
  readonly after: ts.SourceFile;
}

/** What must be noted of a file before it is parsed again, which spoils its tree. */
export interface Snapshot {
  readonly file: ts.SourceFile;
  readonly change: Change;
  readonly statements: readonly Span[];
  /** The function that holds the change. */
  readonly edited: (Span & { readonly face: string | undefined }) | undefined;
}

export function snapshotOf(file: ts.SourceFile, newText: string, program: TypedProgram): Snapshot {
  const change = changeBetween(file.text, newText);
  const routine = functionAround(file, { start: change.start, end: change.oldEnd });
  const edited = routine && { ...extentOf(routine), face: faceIn(program, routine) };
  return { file, change, statements: topLevelOf(file).map(extentOf), edited };
}

/** Tells what has changed between two versions of a file. */
export class Revision {
  readonly before: ts.SourceFile;
  /** The function that holds the change, if it still begins and ends where it did. */
  readonly inFunction: Edit | undefined;
  /** The new version of that function. */
  readonly routine: FunctionWithBody | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    readonly after: ts.SourceFile,
  ) {
    const { file, change, edited } = snapshot;
    this.before = file;
    this.routine = edited && functionAround(after, { start: change.start, end: change.newEnd });
    const isInPlace =
      edited && this.routine?.pos === edited.start && this.routine.end === edited.end + growthOf(change);
    this.inFunction = isInPlace ? this.editOf(edited) : undefined;
  }

  /** Whether code that never read the body of that function is sure to be unaffected. */
  keepsFace(program: TypedProgram): boolean {
    const face = this.inFunction && this.snapshot.edited?.face;
    return face !== undefined && !!this.routine && faceIn(program, this.routine) === face;
  }

  /** The run of top-level statements that differ. It is empty if statements were only put between others. */
  inStatements(): Edit {
    const { statements } = this.snapshot;
    const old = statements.map(({ start, end }) => this.before.text.slice(start, end));
    const now = topLevelOf(this.after).map((node) => node.getFullText(this.after));
    const shorter = Math.min(old.length, now.length);
    let [leading, trailing] = [0, 0];
    while (leading < shorter && old[leading] === now[leading]) leading++;
    while (leading + trailing < shorter && old.at(-1 - trailing) === now.at(-1 - trailing)) trailing++;
    const endOf = (count: number): number => (count > 0 ? statements[count - 1].end : 0);
    return this.editOf({ start: endOf(leading), end: endOf(old.length - trailing) });
  }

  private editOf({ start, end }: Span): Edit {
    const { before, after } = this;
    return { fileName: after.fileName, start, end, growth: growthOf(this.snapshot.change), before, after };
  }
}

/** The face after one keystroke is the face before the next. */
const lastFaces = new WeakMap<TypedProgram, { routine: ts.Node; face: string | undefined }>();

function faceIn(program: TypedProgram, routine: FunctionWithBody): string | undefined {
  let last = lastFaces.get(program);
  if (last?.routine !== routine)
    lastFaces.set(program, (last = { routine, face: faceOf(routine, program.getTypeChecker()) }));
  return last.face;
}

function extentOf({ pos, end }: ts.Node): Span {
  return { start: pos, end };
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
