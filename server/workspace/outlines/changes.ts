import type { Span } from "../../report/report";

/** The text from `start` to `oldEnd` has become that from `start` to `newEnd`. */
export interface Change {
  readonly start: number;
  readonly oldEnd: number;
  readonly newEnd: number;
}

/** Comparing slices is a `memcmp`, many times faster than a loop over their characters. */
const STRIDE = 4096;

/** The smallest single change that turns `before` into `after`. */
export function changeBetween(before: string, after: string): Change {
  const shorter = Math.min(before.length, after.length);
  const start = matchingLength(shorter, (from, to) => before.slice(from, to) === after.slice(from, to));
  const tail = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  const kept = matchingLength(shorter - start, (from, to) => tail(before, from, to) === tail(after, from, to));
  return { start, oldEnd: before.length - kept, newEnd: after.length - kept };
}

function matchingLength(limit: number, matches: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let stride = STRIDE; stride >= 1; stride /= 8) {
    while (length + stride <= limit && matches(length, length + stride)) length += stride;
  }
  return length;
}

export function growthOf({ oldEnd, newEnd }: Change): number {
  return newEnd - oldEnd;
}

export function moved({ start, end }: Span, distance: number): Span {
  return { start: start + distance, end: end + distance };
}

/** Where `span` lies after `change`. Undefined if the change cuts into it. */
export function spanAfter(span: Span, change: Change): Span | undefined {
  if (span.end <= change.start) return span;
  return span.start >= change.oldEnd ? moved(span, growthOf(change)) : undefined;
}

/** Whether `change` lies between the first and the last character of `span`, and leaves both alone. */
export function isInside(change: Change, span: Span): boolean {
  return span.start < change.start && change.oldEnd < span.end;
}
