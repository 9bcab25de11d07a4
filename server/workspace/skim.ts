// Most functions have no loop. In a large file, matching their braces is many times quicker than parsing them.
import { CALLBACK_METHODS } from "../flow/callbacks";
import { firstPassing } from "../graph/collections";
import type { Span } from "../report/report";
import { endOfMatch, visitBrackets } from "./brackets";

/** It is sought in comments and strings too, so that a mistake about those cannot hide a loop. */
const MAYBE_LOOP = new RegExp(
  String.raw`\b(?:for|while)\s*(?:[(/]|await\b)|\.\s*(?:/|(?:${CALLBACK_METHODS.join("|")})\b)`,
  "g",
);

/** On the same line, since a comment may hide a keyword. */
const BEFORE_PARAMETERS = /(?<=[\w$>=:*] ?)(?<!\b(?:if|for|while|switch|catch|with|await) ?)/y;
const FROM_PARAMETERS_TO_BODY = /\)(?::[^\n;(){}=]*[\w>\]])? ?(?:=> ?)?\{/y;

/** The text with spaces in the bodies of functions that have no loop, which changes the shape of no loop. */
export function skimmed(text: string): string {
  let result = "";
  for (const { start, end } of loopFreeBodiesIn(text))
    result += text.slice(result.length, start) + " ".repeat(end - start);
  return result + text.slice(result.length);
}

/** The outermost ones, without their braces. An argument is not among them, since it may be a loop's callback. */
function loopFreeBodiesIn(text: string): Span[] {
  const loops = Array.from(text.matchAll(MAYBE_LOOP), ({ index }) => index);
  const nextLoopAfter = (offset: number): number => loops.at(firstPassing(loops, (loop) => loop > offset)) ?? Infinity;
  const parametersByBody = new Map<number, number>();
  const bodies: Span[] = [];

  const noteParameters = (opening: number, closing: number): void => {
    const start = endOfMatch(FROM_PARAMETERS_TO_BODY, text, closing);
    if (start && endOfMatch(BEFORE_PARAMETERS, text, opening)) parametersByBody.set(start, opening);
  };
  const noteBody = (start: number, end: number): void => {
    const parameters = parametersByBody.get(start);
    if (parameters === undefined || nextLoopAfter(parameters) < end) return;
    bodies.length = firstPassing(bodies, (inner) => inner.start > start);
    bodies.push({ start, end });
  };
  const doMatch = visitBrackets(text, (opening, closing, outer) => {
    if (text[opening] === "{") noteBody(opening + 1, closing);
    else if (outer === undefined || text[outer] !== "(") noteParameters(opening, closing);
  });
  return doMatch ? bodies : [];
}
