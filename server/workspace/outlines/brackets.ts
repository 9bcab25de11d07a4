// Matches brackets without parsing. It tells a regular expression from a division by what comes before it, and takes
// the text of JSX for code, so it can be wrong; the brackets then rarely match.
import { isStackOverflow } from "../limits";

const MARK = /[{}()`"'/]/g;
const STRING = /"[^"\\\n]*(?:\\\r?[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\\r?[^][^'\\\n]*)*'/y;
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/y;
const REGEX = /(?<=(?:[(,=:[&|?{;]|=>|\W!|\breturn|\*\/)\s*)\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const TEMPLATE_TEXT = /[`}][^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*)*(?:`|\$\{)/y;

/** Gets the offsets of a pair of parentheses or braces, and of the opening one of the pair around it. */
type Visitor = (opening: number, closing: number, outer: number | undefined) => void;

/** Visits each pair when it closes. False if some do not match. */
export function visitBrackets(text: string, visit: Visitor): boolean {
  /** A template's `${` goes by its `$`. */
  const open: number[] = [];
  for (let next: number | undefined = 0; (next = endOfMatch(MARK, text, next));) {
    const offset: number = next - 1;
    const mark = text[offset];
    const opening = mark === ")" || mark === "}" ? open.pop() : undefined;
    const pair = opening === undefined ? mark : text[opening] + mark;
    if (pair === "(" || pair === "{") {
      open.push(offset);
    } else if (opening !== undefined && (pair === "()" || pair === "{}")) {
      visit(opening, offset, open.at(-1));
    } else if (pair === "/") {
      next = endOfMatch(COMMENT, text, offset) ?? endOfMatch(REGEX, text, offset) ?? next;
    } else {
      next = endOfMatch(pair === "`" || pair === "$}" ? TEMPLATE_TEXT : STRING, text, offset);
      if (!next) return false;
      if (text[next - 1] === "{") open.push(next - 2);
    }
  }
  return open.length === 0;
}

/** It makes no array for the match, of which a large file would have a million. */
export function endOfMatch(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from;
  try {
    return pattern.test(text) ? pattern.lastIndex : undefined;
  } catch (error) {
    // A literal with millions of escapes is too much for the matcher.
    if (isStackOverflow(error)) return undefined;
    throw error;
  }
}
