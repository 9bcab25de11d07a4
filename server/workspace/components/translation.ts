import type { Fence } from "../../edits/fences";
import type { IgnoreComment } from "../../report/ignore-comments";
import type { Span } from "../../syntax/nodes";

export type ScriptLanguage = "ts" | "tsx" | "js";

/** What the user should know about a component that could not be read in full. */
export interface Note {
  readonly span: Span;
  readonly message: string;
}

/** A span of a translation, and the span of the component that it stands for. */
export interface Correspondence {
  readonly code: Span;
  readonly source: Span;
}

/**
 * A component as an ordinary module. Its scripts keep their offsets and lines, with blanks around them, and the code for
 * its markup follows after the end of the component's text.
 */
export interface Translation {
  readonly source: string;
  readonly code: string;
  readonly language: ScriptLanguage;
  readonly scripts: readonly Span[];
  /** For the markup, in the order of the code. */
  readonly correspondences: readonly Correspondence[];
  readonly fences: readonly Fence[];
  /** The ignore comments in the markup, each with the span of the markup under it. */
  readonly ignored: readonly IgnoreComment[];
  readonly note?: Note;
}

/** The text of the component that a span of its code stands for. Undefined if all of that code is made up. */
export function spanInSource({ source, correspondences }: Translation, span: Span): Span | undefined {
  if (span.start <= source.length) return { start: span.start, end: Math.min(span.end, source.length) };
  const end = Math.max(span.end, span.start + 1);
  let hull: Span | undefined;
  for (const { code, source: own } of correspondences) {
    if (code.start >= end) break;
    if (code.end <= span.start) continue;
    const [from, to] = [span.start, span.end].map((offset) => carried(offset, code, own));
    hull = { start: Math.min(from, hull?.start ?? from), end: Math.max(to, hull?.end ?? to) };
  }
  return hull;
}

export function offsetInCode({ correspondences }: Translation, offset: number): number {
  const found =
    correspondences.find(({ source }) => source.start <= offset && offset < source.end) ??
    correspondences.find(({ source }) => source.end === offset);
  if (!found) return offset;
  const { code, source } = found;
  return Math.min(code.start + offset - source.start, offset < source.end ? code.end - 1 : code.end);
}

/** As `offsetInCode`, but markup that has no code of its own goes to the nearest that has. */
export function nearestOffsetInCode(translation: Translation, offset: number): number {
  if (translation.scripts.some(({ start, end }) => start <= offset && offset <= end)) return offset;
  const spans = translation.correspondences.map(({ source }) => source).sort((a, b) => a.start - b.start);
  const nearest = spans.find(({ end }) => offset < end) ?? spans.at(-1);
  return nearest ? offsetInCode(translation, Math.min(Math.max(offset, nearest.start), nearest.end - 1)) : offset;
}

/** The two spans may differ in length, as `v-for` and `for` do. Their ends still correspond. */
function carried(offset: number, from: Span, to: Span): number {
  return offset >= from.end ? to.end : Math.min(to.start + Math.max(0, offset - from.start), to.end);
}

export function spanInCode(translation: Translation, { start, end }: Span): Span {
  const from = offsetInCode(translation, start);
  return { start: from, end: start < end ? Math.max(from, offsetInCode(translation, end - 1) + 1) : from };
}
