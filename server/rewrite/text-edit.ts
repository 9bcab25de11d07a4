import type { Span } from "../flow/syntax";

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
