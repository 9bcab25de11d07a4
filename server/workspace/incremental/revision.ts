import ts from "typescript";
import type { TypedProgram } from "../../effects/project";
import type { Place, Span } from "../../report/report";
import { callbackLoopRunning } from "../../syntax/callbacks";
import { nodeCovering } from "../../syntax/nodes";
import { type FunctionWithBody, isFunctionWithBody } from "../../syntax/routines";
import { type Change, changeBetween, growthOf } from "../outlines/changes";
import { fingerprintOf } from "./fingerprint";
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
  readonly edited: (Span & { readonly fingerprint: string | undefined }) | undefined;
}

export function snapshotOf(file: ts.SourceFile, newText: string, program: TypedProgram): Snapshot {
  const change = changeBetween(file.text, newText);
  const routine = functionAround(file, { start: change.start, end: change.oldEnd });
  const edited = routine && { ...extentOf(routine), fingerprint: fingerprintIn(program, routine) };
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
  keepsFingerprint(program: TypedProgram): boolean {
    const fingerprint = this.inFunction && this.snapshot.edited?.fingerprint;
    return fingerprint !== undefined && !!this.routine && fingerprintIn(program, this.routine) === fingerprint;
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

/** The fingerprint after one keystroke is the fingerprint before the next. */
const lastFingerprints = new WeakMap<TypedProgram, { routine: ts.Node; fingerprint: string | undefined }>();

function fingerprintIn(program: TypedProgram, routine: FunctionWithBody): string | undefined {
  let last = lastFingerprints.get(program);
  if (last?.routine !== routine)
    lastFingerprints.set(program, (last = { routine, fingerprint: fingerprintOf(routine, program.getTypeChecker()) }));
  return last.fingerprint;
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
