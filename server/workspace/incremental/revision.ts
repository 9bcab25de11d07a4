import ts from "typescript";
import type { TypedProgram } from "../../effects/project";
import { referencesIn } from "../../index/references";
import type { Span } from "../../report/report";
import { callbackLoopRunning } from "../../syntax/callbacks";
import { nodeCovering } from "../../syntax/nodes";
import { type FunctionWithBody, isFunctionWithBody } from "../../syntax/routines";
import { type Change, changeBetween, growthOf } from "../outlines/changes";
import type { Edit } from "./edit";
import { fingerprintOf } from "./fingerprint";

/** What must be noted of a file before it is parsed again, which spoils its tree. */
export interface Snapshot {
  readonly file: ts.SourceFile;
  readonly change: Change;
  /** The function that holds the change. */
  readonly edited:
    (Span & { readonly fingerprint: string | undefined; readonly names: ReadonlySet<string> }) | undefined;
}

export function snapshotOf(file: ts.SourceFile, newText: string, program: TypedProgram): Snapshot {
  const change = changeBetween(file.text, newText);
  const routine = functionAround(file, { start: change.start, end: change.oldEnd });
  const edited = routine && {
    ...extentOf(routine),
    fingerprint: fingerprintIn(program, routine),
    names: new Set(referencesIn(routine).keys()),
  };
  return { file, change, edited };
}

/** Tells what has changed between two versions of a file. */
export class Revision {
  /** Its tree is spoilt. */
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
    const newNames = this.routine
      ? [...referencesIn(this.routine).keys()].filter((name) => !edited?.names.has(name))
      : [];
    this.inFunction = isInPlace
      ? { fileName: after.fileName, start: edited.start, end: edited.end, growth: growthOf(change), newNames }
      : undefined;
  }

  /** Whether code that never read the body of that function is sure to be unaffected. */
  keepsFingerprint(program: TypedProgram): boolean {
    const fingerprint = this.inFunction && this.snapshot.edited?.fingerprint;
    return fingerprint !== undefined && !!this.routine && fingerprintIn(program, this.routine) === fingerprint;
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
