// A file that passed the project's formatter still passes it after a fix, and no other line changes.
import { type Change, diffLines, diffWordsWithSpace } from "diff";
import type { Options } from "prettier";
import { applyEdits, insertion, joinEdits, type TextEdit } from "../../edits/text-edit";
import type { Span } from "../../syntax/nodes";
import { guessesFor, styleOf } from "./options";
import { type Passage, passagesOf } from "./passages";
import { staticValueOf } from "./static-value";

type Libraries = typeof import("./formatter");
// eslint-disable-next-line @typescript-eslint/no-require-imports
const libraries = (): Libraries => require("./formatter");

/** The edits, laid out as the project's formatter would. Lines that it would change anyway are left as the edits have it. */
export async function formatEdits(
  fileName: string,
  text: string,
  edits: readonly TextEdit[],
): Promise<readonly TextEdit[]> {
  const style = edits.length > 0 ? styleOf(fileName, parseConfig) : undefined;
  if (!style) return edits;
  const guesses = guessesFor(text, style);
  const formatted: TextEdit[] = [];
  for (const passage of passagesOf(fileName, text, edits))
    formatted.push(...(await formatPassage(fileName, text, passage, guesses)));
  return joinEdits(formatted);
}

function parseConfig(path: string, text: string): unknown {
  try {
    if (path.endsWith(".toml")) return libraries().parseToml(text);
    const isYaml = /\.ya?ml$/.test(path) || (path.endsWith("rc") && !text.trimStart().startsWith("{"));
    return isYaml ? libraries().parseYaml(text, { logLevel: "error" }) : staticValueOf(path, text);
  } catch {
    return undefined;
  }
}

async function formatPassage(
  fileName: string,
  text: string,
  { start, end, edits }: Passage,
  guesses: readonly Options[],
): Promise<readonly TextEdit[]> {
  const before = text.slice(start, end);
  const shifted = edits.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
  const plain = applyEdits(before, shifted);
  const after = await layOut(before, plain, guesses, (lines, options) => formatLines(fileName, lines, before, options));
  if (after === undefined || after === plain) return edits;
  return editsOf(diffLines(before, after), newNamesIn(after, plain, shifted)).map((edit) => ({
    ...edit,
    start: edit.start + start,
    end: edit.end + start,
  }));
}

/** `plain` is `before` with the edits. Undefined if no guess gives the lines around them as they are. */
async function layOut(
  before: string,
  plain: string,
  guesses: readonly Options[],
  format: (lines: string, options: Options) => Promise<string | undefined>,
): Promise<string | undefined> {
  let nearMiss: { options: Options; formatted: string } | undefined;
  for (const options of guesses) {
    const formatted = await format(before, options);
    if (formatted === before) return format(plain, options);
    if (formatted && outlineOf(formatted) === outlineOf(before)) nearMiss ??= { options, formatted };
  }
  if (!nearMiss) return undefined;
  // Versions of Prettier differ in parentheses and indentation. The project's ways stay, in a three-way merge.
  const { options, formatted } = nearMiss;
  const after = await format(plain, options);
  const both = [before, after ?? formatted]
    .flatMap((text) => editsOf(diffWordsWithSpace(formatted, text), []))
    .sort((a, b) => a.start - b.start || a.end - b.end);
  const merged = both.every(({ start }, index) => start >= (both[index - 1]?.end ?? 0)) && applyEdits(formatted, both);
  return merged && (await format(merged, options)) === after ? merged : undefined;
}

function outlineOf(lines: string): string {
  return lines.replace(/[() \t]/g, "");
}

/** Formats statements at the depth of `original`, by putting them into that many blocks. Undefined if Prettier refuses. */
async function formatLines(
  fileName: string,
  lines: string,
  original: string,
  options: Options,
): Promise<string | undefined> {
  const { length } = /^[ \t]*(?=\S)/m.exec(original)?.[0] ?? "";
  const depth = Math.floor(options.useTabs ? length : length / (options.tabWidth ?? 2));
  const lineEnd = original.includes("\r\n") ? "\r\n" : "\n";
  const opening = depth > 0 ? `async function* f() {${lineEnd}${`{${lineEnd}`.repeat(depth - 1)}` : "";
  const { format, plugins } = libraries();
  try {
    const result = await format(opening + lines + `}${lineEnd}`.repeat(depth), {
      ...options,
      parser: /\.[cm]?jsx?$/.test(fileName) ? "babel" : "babel-ts",
      filepath: fileName,
      plugins,
      endOfLine: lineEnd === "\n" ? "lf" : "crlf",
      // The text of a template is the program's data.
      embeddedLanguageFormatting: "off",
    });
    const all = result.split(/(?<=\n)/);
    return all.slice(depth, all.length - depth).join("");
  } catch {
    return undefined;
  }
}

/** Formatting keeps the order of words, so the nth use of a name in `plain` is the nth in `formatted`. */
function newNamesIn(formatted: string, plain: string, edits: readonly TextEdit[]): Span[] {
  let growth = 0;
  const marked = edits.flatMap(({ start, end, text, newNames = [] }) => {
    const offset = start + growth;
    growth += text.length - (end - start);
    return newNames.map((name) => ({ start: offset + name.start, end: offset + name.end }));
  });
  const usesIn = (text: string, name: string): number[] =>
    [...text.matchAll(/[\p{ID_Continue}$]+/gu)].flatMap((word) => (word[0] === name ? word.index : []));
  return marked.flatMap(({ start, end }) => {
    const name = plain.slice(start, end);
    const moved: number | undefined = usesIn(formatted, name)[usesIn(plain, name).indexOf(start)];
    return moved === undefined ? [] : { start: moved, end: moved + name.length };
  });
}

/** `newNames` are in the later text. */
function editsOf(changes: readonly Change[], newNames: readonly Span[]): TextEdit[] {
  const edits: TextEdit[] = [];
  let [from, to] = [0, 0];
  for (const { value, added, removed } of changes) {
    const inside = newNames.filter(({ start }) => to <= start && start < to + value.length);
    if (added)
      edits.push({
        ...insertion(from, value),
        newNames: inside.map(({ start, end }) => ({ start: start - to, end: end - to })),
      });
    if (removed) edits.push({ start: from, end: from + value.length, text: "" });
    if (!added) from += value.length;
    if (!removed) to += value.length;
  }
  return edits;
}
