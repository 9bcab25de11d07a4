// Parts of a file that mean more than their syntax shows, since a compiler moves them or a program has written them.
import type ts from "typescript";
import type { Span } from "../syntax/nodes";

/** A fix that reaches into it must lie wholly inside. Its first character counts as outside. */
export interface Fence extends Span {
  /** Whether no fix may reach into it at all. */
  readonly isClosed?: boolean;
  /** Whole sentences that follow a rule's advice, where the reader has to make the change by hand. */
  readonly advice?: string;
}

const fencesOfFiles = new WeakMap<ts.SourceFile, readonly Fence[]>();

export function setFences(file: ts.SourceFile, fences: readonly Fence[]): void {
  fencesOfFiles.set(file, fences);
}

/** The first fence that stops a fix which changes, moves or inserts text at `spans`. */
export function fenceAgainst(file: ts.SourceFile, spans: readonly Span[]): Fence | undefined {
  return fencesOfFiles.get(file)?.find(({ start, end, isClosed }) => {
    const reachesIn = spans.some((span) => span.start < end && start < span.end);
    return reachesIn && (isClosed || !spans.every((span) => start < span.start && span.end <= end));
  });
}
