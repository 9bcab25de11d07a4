// While a `{` waits for its `}`, the parser hands it the next one, and the rest of the function falls into the loop.
// Depths would jump. The indentation still shows what the writer means.

/** Braces and parentheses, and the comments and strings in which they do not count. Good enough for a guess. */
const TOKEN = /[{}()]|\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`|`|\/\*|\n[ \t]*/g;

interface Opening {
  readonly offset: number;
  /** That of the line on which its statement starts. */
  readonly indentation: number;
  /** The brace within it that took a closing brace meant for one further out. */
  culprit?: Opening;
}

/**
 * The text with one character of white space turned into the `}` that is missing, so that no offset changes. If an open
 * template or comment has swallowed the brace, its start is blanked out instead.
 */
export function withBraceClosed(text: string): string | undefined {
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === "`" || token === "/*")
      return text.slice(0, index) + " ".repeat(token.length) + text.slice(index + token.length);
  }
  const brace = unclosedBraceIn(text);
  if (!brace) return undefined;
  const nextOuterLine = new RegExp(`\\n[ \\t]{0,${brace.indentation}}(?=\\S)`, "g");
  nextOuterLine.lastIndex = brace.offset;
  const match = nextOuterLine.exec(text);
  if (!match) return undefined;
  const offset = match.index + match[0].length - 1;
  return `${text.slice(0, offset)}}${text.slice(offset + 1)}`;
}

function unclosedBraceIn(text: string): Opening | undefined {
  const braces: Opening[] = [];
  const parentheses: number[] = [];
  let line = { codeStart: 0, indentation: 0 };
  let statementIndentation = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token.startsWith("\n")) {
      line = { codeStart: index + token.length, indentation: token.length - 1 };
      statementIndentation = line.indentation;
    } else if (token === "(") {
      parentheses.push(statementIndentation);
    } else if (token === ")") {
      statementIndentation = Math.min(statementIndentation, parentheses.pop() ?? Infinity);
    } else if (token === "{") {
      braces.push({ offset: index, indentation: statementIndentation });
    } else if (token === "}") {
      const [closed, outer] = [braces.pop(), braces.at(-1)];
      const isMisplaced = closed && index === line.codeStart && line.indentation < closed.indentation;
      if (isMisplaced && outer) outer.culprit = closed.culprit ?? closed;
    }
  }
  return braces.at(-1)?.culprit ?? braces.at(-1);
}
