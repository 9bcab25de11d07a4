import { isOlderThan, type ProjectCompilerOptions } from "./features";

/** What our standard library has that older ones spell otherwise. */
const RESPELLINGS: readonly (readonly [since: number, ours: RegExp, theirs: string])[] = [
  [5.7, /\b((?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array|DataView|ArrayBufferView|Buffer)<\w+(?: \| \w+)*>/g, "$1"],
  [5.6, /\b(?:Array|Map|Set|String|RegExpString|Headers|FormData|URLSearchParams)Iterator</g, "IterableIterator<"],
  // What `matchAll` gives.
  [5.4, /(?<=Iterator<)RegExpExecArray\b|\bRegExpExecArray(?=\[\])/g, "RegExpMatchArray"],
];

/** The text of a type, as the project's own compiler knows it. */
export function inOlderTerms(type: string, options: ProjectCompilerOptions): string {
  return RESPELLINGS.reduce(
    (text, [since, ours, theirs]) => (isOlderThan(since, options) ? text.replace(ours, theirs) : text),
    type,
  );
}
