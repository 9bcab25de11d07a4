import type { Span } from "../syntax/nodes";

/** Without its line end. */
export function lineAround(text: string, offset: number): Span {
  const before = text.slice(0, offset);
  const start = Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1;
  return { start, end: offset + text.slice(offset).search(/[\r\n]|$/) };
}
