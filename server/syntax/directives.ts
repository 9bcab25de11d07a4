// Comments that tell a compiler, a linter or a bundler how to treat the code beside them.
import ts from "typescript";
import type { Span } from "./nodes";

export interface Directive {
  readonly comment: Span;
  /** A `line` must stay whole and stay beside its comment. A `token` starts the expression that the comment marks. */
  readonly scope: "line" | "range" | "token";
  readonly governed: Span;
}

const KINDS = {
  nextLine:
    /@ts-(?:ignore|expect-error)|\w+lint[-:]disable-next-line|(?:biome|prettier|deno-lint|svelte)-ignore(?!-)|(?:istanbul|[cv]8) ignore (?:next|if|else)|\$Flow\w+|noinspection/,
  sameLine: /\w+lint[-:]disable-line|NOSONAR/,
  range: /\w+lint[-:]disable|[cv]8 ignore start|(?:biome|prettier)-ignore-start/,
  token: /[@#]__[A-Z_]+__|webpack[A-Z]|@vite-ignore|(?:GraphQL|i18n|html|css|sql|glsl)\s*\*\//,
};
const RANGE_END = /\w+lint[-:]enable|[cv]8 ignore stop|-ignore-end|$/g;

const NAMED_KINDS = Object.entries(KINDS).map(([name, { source }]) => `(?<${name}>${source})`);
const DIRECTIVE = new RegExp(`/[/*][/*\\s]*(?:${NAMED_KINDS.join("|")})`, "g");
const TRIVIA = /(\s|\/\/.*|\/\*[^]*?\*\/\}?)*/y;

/** Those in and right before the statement that holds `node`. Text in a string may pass for one, which does no harm. */
export function directivesAround(node: ts.Node): Directive[] {
  const { text } = node.getSourceFile();
  const statement = ts.findAncestor(node, ts.isStatement) ?? node;
  // Several statements may share the line that one governs.
  const from = Math.min(statement.pos, lineAt(text, Math.max(lineAt(text, statement.pos).start - 2, 0)).start);
  const matches = text.slice(from, lineAt(text, statement.end).end).matchAll(DIRECTIVE);
  return [...matches].map(({ index, groups = {} }) => directiveAt(text, from + index, groups));
}

/** Where `node` starts, with a mark such as `@__PURE__` that stands in front of it. */
export function startWithMark(node: ts.Node): number {
  const start = node.getStart();
  const mark = directivesAround(node).find(({ scope, governed }) => scope === "token" && governed.start === start);
  return mark?.comment.start ?? start;
}

function directiveAt(text: string, start: number, kinds: Record<string, string | undefined>): Directive {
  const end = text[start + 1] === "/" ? lineAt(text, start).end : Math.max(text.indexOf("*/", start + 2) + 2, start);
  const comment = { start, end };
  if (kinds.sameLine) return { comment, scope: "line", governed: lineAt(text, start) };
  if (kinds.range) {
    RANGE_END.lastIndex = end;
    return { comment, scope: "range", governed: { start: end, end: RANGE_END.exec(text)?.index ?? end } };
  }
  TRIVIA.lastIndex = start;
  const next = start + (TRIVIA.exec(text)?.[0].length ?? 0);
  return kinds.token
    ? { comment, scope: "token", governed: { start: next, end: next + 1 } }
    : { comment, scope: "line", governed: { start: end, end: lineAt(text, next).end } };
}

function lineAt(text: string, position: number): Span {
  let [start, end] = [position, position];
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  while (end < text.length && text[end] !== "\n" && text[end] !== "\r") end++;
  return { start, end };
}

/** Whether code that moves from `span` to the front of `anchor` would leave a directive behind. */
export function leavesDirective(span: Span, anchor: ts.Node): boolean {
  return directivesAround(anchor).some(
    ({ comment, scope, governed }) =>
      span.start < governed.end &&
      governed.start < span.end &&
      !(span.start <= comment.start && comment.end <= span.end) &&
      !(scope === "range" && comment.end <= anchor.pos),
  );
}
