// Random edits of the kind that typing makes, most of which leave the code broken.
import fc from "fast-check";

const SCRAPS = [
  ..."{}()[]<>`'\"/;,.:?=@#\\ \n",
  ...["/*", "*/", "//", "${", "=>", "\r", "\r\n", "𝒳", "x", "1", "async ", "await ", "yield ", "function ", "class "],
  ...["case 1:", "else ", "catch ", "return;", "break;", "continue;", "throw 1;", "export ", "const ", "if (a) "],
  ...["for (;;) {", "while (a) ", "do ", "for (const y of ys) { y; }", ".forEach", ".map(x => ", "function g() {}"],
];

/** A replacement whose places are scaled to the text that it meets. Without a scrap, it pastes a piece of that text. */
export interface Keystroke {
  readonly at: number;
  readonly deletes: number;
  readonly scrap: string | { readonly from: number; readonly length: number };
  /** Whether the next edit takes this one back. */
  readonly isUndone: boolean;
}

const place = fc.noBias(fc.nat(1_000_000));

export const keystroke: fc.Arbitrary<Keystroke> = fc.record({
  at: place,
  deletes: fc.oneof({ weight: 3, arbitrary: fc.constant(0) }, fc.nat(3), fc.nat(40)),
  scrap: fc.oneof(
    { weight: 5, arbitrary: fc.constantFrom(...SCRAPS) },
    fc.constant(""),
    fc.record({ from: place, length: fc.nat(120) }),
  ),
  isUndone: fc.boolean(),
});

export interface Replacement {
  readonly start: number;
  readonly length: number;
  readonly text: string;
}

/** One replacement, or two if the keystroke is undone. As in an editor, none of them splits a CRLF. */
export function replacementsFor({ at, deletes, scrap, isUndone }: Keystroke, text: string): Replacement[] {
  const start = outsideCrLf(text, at % (text.length + 1));
  const length = outsideCrLf(text, Math.min(start + deletes, text.length)) - start;
  const from = typeof scrap === "string" ? 0 : scrap.from % (text.length + 1);
  const typed = { start, length, text: typeof scrap === "string" ? scrap : text.slice(from, from + scrap.length) };
  const after = replaced(text, typed);
  const end = start + typed.text.length;
  const canUndo = isUndone && outsideCrLf(after, start) === start && outsideCrLf(after, end) === end;
  return canUndo ? [typed, { start, length: typed.text.length, text: text.slice(start, start + length) }] : [typed];
}

export function replaced(text: string, replacement: Replacement): string {
  return text.slice(0, replacement.start) + replacement.text + text.slice(replacement.start + replacement.length);
}

function outsideCrLf(text: string, offset: number): number {
  return text[offset - 1] === "\r" && text[offset] === "\n" ? offset - 1 : offset;
}

/** `RANDOM_EDITING=100` makes the runs a hundred times as long, with a new seed each time. */
export function runs(count: number): { numRuns: number; seed?: number } {
  const factor = Number(process.env.RANDOM_EDITING);
  return factor ? { numRuns: count * factor } : { numRuns: count, seed: 1 };
}

/** `⟦a¦b⟧` marks a place that an edit switches from `a`, which is `$1`, to `b`, which is `$2`. */
export const SWITCH = /⟦(.*?)¦(.*?)⟧/gs;
