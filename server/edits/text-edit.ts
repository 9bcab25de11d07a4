import type { Span } from "../syntax/nodes";

export interface TextEdit extends Span {
  readonly text: string;
  /** Where in `text` the name that the fix introduces stands, for editors that let the user retype it. */
  readonly newNames?: readonly Span[];
}

/** `edits` must be in order and must not overlap. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = "";
  let copied = 0;
  for (const edit of edits) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}

export function insertion(position: number, text: string): TextEdit {
  return { start: position, end: position, text };
}

/** Puts edits in order and joins those that touch. Insertions at one place keep their order. */
export function joinEdits(edits: readonly TextEdit[]): TextEdit[] {
  const joined: TextEdit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = joined.at(-1);
    if (last?.end !== edit.start) {
      joined.push(edit);
      continue;
    }
    const shifted = (edit.newNames ?? []).map(({ start, end }) => ({
      start: start + last.text.length,
      end: end + last.text.length,
    }));
    const newNames = [...(last.newNames ?? []), ...shifted];
    joined[joined.length - 1] = { start: last.start, end: edit.end, text: last.text + edit.text, newNames };
  }
  return joined;
}
