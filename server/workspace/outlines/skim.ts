// Most code has no bearing on loops. In a large file, matching its brackets is many times quicker than parsing it.
import { firstPassing } from "../../graph/collections";
import type { Span } from "../../report/report";
import { CALLBACK_FUNCTIONS, CALLBACK_METHODS } from "../../syntax/callbacks";
import { endOfMatch, visitBrackets } from "./brackets";

const METHODS = CALLBACK_METHODS.join("|");
const FUNCTIONS = `_?(?:${CALLBACK_FUNCTIONS.join("|")})`;
const STATEMENTS = "if|for|while|switch|catch|with|do|else|case|default|return|throw";
const KEYWORDS = `${STATEMENTS}|await|yield|typeof|void|delete|new|in|of|instanceof|extends`;

/** It is sought in comments and strings too, so that a mistake about those cannot hide a loop. */
const MAYBE_LOOP = new RegExp(
  String.raw`\b(?:for|while)\s*(?:[(/]|await\b)|\.\s*(?:/|(?:${METHODS})\b)|\b${FUNCTIONS}\s*[(</?!)]`,
  "g",
);
/** Brackets in the text of JSX mean nothing, and may pair across a tag. */
const MAYBE_TAG = /<[\w/>]/g;

/** On the same line, since a comment may hide a keyword. */
const BEFORE_PARAMETERS = new RegExp(String.raw`(?<=[\w$>=:*] ?)(?<!\b(?:${KEYWORDS}) ?)`, "y");
const FROM_PARAMETERS_TO_BODY = /\)(?::[^\n;(){}=]*[\w>\]])? ?(?:=> ?)?\{/y;
/** A call and an object may throw even when they are empty, so the flow graph keeps its edges. */
const ARGUMENTS_OR_OBJECT = new RegExp(
  String.raw`(?<=[\w$])(?<!\b(?:${KEYWORDS}|${METHODS}|${FUNCTIONS}))\(|(?<== )\{`,
  "y",
);

/** The text with spaces in the bodies, lists and objects that have no loop, which changes the shape of no loop. */
export function skimmed(text: string): string {
  let result = "";
  for (const { start, end } of loopFreeSpansIn(text))
    result += text.slice(result.length, start) + " ".repeat(end - start);
  return result + text.slice(result.length);
}

/** The outermost ones, without their brackets. The body of an argument is none, since it may be a loop's callback. */
function loopFreeSpansIn(text: string): Span[] {
  const hasLoop = searchFor(MAYBE_LOOP, text);
  const hasTag = searchFor(MAYBE_TAG, text);
  const parametersByBody = new Map<number, number>();
  const spans: Span[] = [];

  const noteParameters = (opening: number, closing: number): void => {
    const start = endOfMatch(FROM_PARAMETERS_TO_BODY, text, closing);
    if (start && endOfMatch(BEFORE_PARAMETERS, text, opening)) parametersByBody.set(start - 1, opening);
  };
  const isLoopFree = (opening: number, closing: number): boolean => {
    const parameters = parametersByBody.get(opening);
    if (parameters !== undefined) return !hasLoop(parameters, closing);
    return !!endOfMatch(ARGUMENTS_OR_OBJECT, text, opening) && !hasLoop(opening, closing) && !hasTag(opening, closing);
  };
  const doMatch = visitBrackets(text, (opening, closing, outer) => {
    if (text[opening] === "(" && (outer === undefined || text[outer] !== "(")) noteParameters(opening, closing);
    if (!isLoopFree(opening, closing)) return;
    while ((spans.at(-1)?.start ?? 0) > opening) spans.pop();
    spans.push({ start: opening + 1, end: closing });
  });
  return doMatch ? spans : [];
}

/** The result tells whether a match starts between two offsets. */
function searchFor(pattern: RegExp, text: string): (start: number, end: number) => boolean {
  const matches = Array.from(text.matchAll(pattern), ({ index }) => index);
  return (start, end) => (matches.at(firstPassing(matches, (match) => match > start)) ?? Infinity) < end;
}
