// What ignore comments silence.
import ts from "typescript";
import type { Policy } from "../../shared/policy";
import { append } from "../graph/collections";
import { callbackLoopOf } from "../syntax/callbacks";
import { nodeCovering, type Span } from "../syntax/nodes";
import { type IgnoreComment, ignoreCommentsIn } from "./ignore-comments";

/** Without a rule, only the comments that name none count. */
export type IsIgnored = (node: ts.Node, rule?: string) => boolean;

/** In JSX, a comment stands in braces. */
const NO_CODE_BEFORE = /^\s*\{?$/;
const NO_CODE_AFTER = /^\}?\s*($|\/\/)/;
const COMMENT_LINE = /^\s*(\/\/.*|\{?\/\*((?!\*\/).)*\*\/\}?)\s*$/;

export function isIgnoredFile(text: string): boolean {
  return fileCommentsIn(text).some(({ rules }) => !rules);
}

/** With the rules off that a comment names for the whole file. */
export function policyWithin<T extends Policy>(text: string, policy: T): T {
  const ignored = fileCommentsIn(text).flatMap(({ rules = [] }) => rules.map((id) => [id, "off"] as const));
  return { ...policy, rules: { ...policy.rules, ...Object.fromEntries(ignored) } };
}

/** The ignore comments that do not do what they seem to. */
export function mistakesInComments(text: string): { span: Span; message: string }[] {
  const ofFile = new Set(fileCommentsIn(text).map(({ span }) => span.start));
  // An odd number of quotes before it on its line puts a comment in a string, as in a tool that writes such comments.
  const isInString = (offset: number): boolean =>
    (text.slice(text.lastIndexOf("\n", offset) + 1, offset).match(/["'`]/g) ?? []).length % 2 === 1;
  return ignoreCommentsIn(text).flatMap(({ span, reach, problem }) => {
    const isMisplaced = reach === "file" && !ofFile.has(span.start);
    const message = isMisplaced ? "This comment does nothing unless it starts a line." : problem;
    return message === undefined || isInString(span.start) ? [] : { span, message };
  });
}

export function silences({ reach, rules }: IgnoreComment, rule: string | undefined): boolean {
  return reach !== undefined && (!rules || (rule !== undefined && rules.includes(rule)));
}

/** A comment covers what starts on one line, and all of a loop that starts there. */
export function ignoredIn(file: ts.SourceFile): IsIgnored {
  const { text } = file;
  const comments = ignoreCommentsIn(text).filter(({ span: { start }, reach }) => {
    const around = nodeCovering(file, { start, end: start + 1 });
    return reach !== "file" && !ts.isToken(around) && !ts.isJsxText(around);
  });
  if (isIgnoredFile(text)) return () => true;
  if (comments.length === 0) return () => false;

  const lineOf = (position: number): number => file.getLineAndCharacterOfPosition(position).line;
  const byLine = new Map<number, IgnoreComment[]>();
  for (const comment of comments) append(byLine, lineCoveredBy(comment, file), comment);
  return (node, rule) => {
    const silencesAt = (position: number): boolean =>
      (byLine.get(lineOf(position)) ?? []).some((comment) => silences(comment, rule));
    const coversAll = (outer: ts.Node): boolean => {
      const method = callbackLoopOf(outer)?.method;
      const isLoop = !!method || ts.isIterationStatement(outer, true);
      return isLoop && [outer, method ?? outer].some((start) => silencesAt(start.getStart()));
    };
    // A comment that trails an expression of several lines is on its last.
    const isTrailed = (): boolean =>
      (byLine.get(lineOf(node.end)) ?? []).some(
        (comment) => lineOf(comment.span.start) === lineOf(node.end) && silences(comment, rule),
      );
    return (
      silencesAt(node.getStart()) ||
      (ts.isExpression(node) && isTrailed()) ||
      ts.findAncestor(node, coversAll) !== undefined
    );
  };
}

/** The next line is the next that is not a comment, so that it can be shared with another tool's. */
function lineCoveredBy({ span, reach }: IgnoreComment, file: ts.SourceFile): number {
  const starts = file.getLineStarts();
  const textOf = (line: number): string => file.text.slice(starts[line], starts[line + 1]);
  const { line, character } = file.getLineAndCharacterOfPosition(span.start);
  const [before, after] = [textOf(line).slice(0, character), textOf(line).slice(span.end - starts[line])];
  const isAlone = NO_CODE_BEFORE.test(before) && NO_CODE_AFTER.test(after);
  if (reach === "line" || (reach === "unstated" && !isAlone)) return line;
  let next = line + 1;
  while (next < starts.length && COMMENT_LINE.test(textOf(next))) next++;
  return next;
}

/** They must start their line, which keeps most of those in strings out. */
function fileCommentsIn(text: string): IgnoreComment[] {
  const startsLine = (offset: number): boolean =>
    /(^|[\r\n])[ \t]*$/.test(text.slice(Math.max(0, offset - 200), offset));
  return ignoreCommentsIn(text).filter(({ span, reach }) => reach === "file" && startsLine(span.start));
}
