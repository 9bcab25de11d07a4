// The code that adapters write for markup. It remembers which of its parts stand for text of the component.
import type { Span } from "../../syntax/nodes";

/** Code that stands for a span of the component. Mostly it is that span's text. */
export interface Quote extends Span {
  readonly text: string;
}

export type Code = string | Quote | undefined | readonly Code[];

/** Takes what the markup shows, so that the analyses see each value used. */
const VIEW = "$$view";
/** A value from outside the component: what the user types, or what a parent or a child passes. */
export const INPUT = "$$input()";

/** As an import from a framework's module, the input follows the trust model for that framework's objects. */
export function inputFrom(module: string): Code {
  return `import { $$input } from "${module}";\n`;
}

export function code(strings: TemplateStringsArray, ...parts: readonly Code[]): Code {
  return strings.map((text, index) => [text, parts[index]]);
}

/** A line comment at the end of `text` would swallow the code that follows. */
export function quote(start: number, text: string): Code {
  return [{ start, end: start + text.length, text }, /\/\/.*$/.test(text) ? "\n" : undefined];
}

export function commaSeparated(items: readonly Code[]): Code {
  return items.map((item, index) => [index > 0 ? ", " : undefined, item]);
}

/** The body of the function that stands for all markup. What it shows may be a function, which others then call. */
export function markupBody(statements: Code): Code {
  return code`{\nlet ${VIEW} = ${INPUT};\n${statements}${VIEW}(...${INPUT});\n}`;
}

/** A statement that evaluates `value` each time the markup is rendered. */
export function shown(value: Code): Code {
  return code`${VIEW} = (${value});\n`;
}

/** A statement for code that runs at some other time, such as an event handler. */
export function deferred(statements: Code, parameter = ""): Code {
  return code`${VIEW} = (${parameter}) => {\n${statements}\n};\n`;
}

/** A statement for a target that code outside the component may write at any time. */
export function written(target: Code): Code {
  return deferred(code`(${target} = ${INPUT});`);
}

export interface MarkupLoop {
  /** Where its lens goes. */
  readonly keyword: Span;
  readonly list: Code;
  readonly item: Code;
  /** The variables for the key and the position of the item. */
  readonly counters: readonly Code[];
  readonly body: Code;
}

export function loop({ keyword, list, item, counters, body }: MarkupLoop): Code {
  const declarations = counters.map((name) => code`let ${name} = 0;\n`);
  const steps = counters.map((name) => code`${textOf(name)}++;\n`);
  const head = code`${{ ...keyword, text: "for" }} (let ${item ?? "$$item"} of ${list})`;
  return code`{\n${declarations}${head} {\n{\n${body}}\n${steps}}\n}\n`;
}

export function partsOf(whole: Code): (string | Quote)[] {
  const parts: (string | Quote)[] = [];
  const pending = [whole];
  while (pending.length > 0) {
    const next = pending.pop();
    if (typeof next === "string" || (next && "text" in next)) parts.push(next);
    else for (const inner of next?.toReversed() ?? []) pending.push(inner);
  }
  return parts;
}

export function textOf(whole: Code): string {
  return partsOf(whole)
    .map((part) => (typeof part === "string" ? part : part.text))
    .join("");
}

/** `insertions` go by offsets into the text of `whole`, in ascending order. Those outside quotes are left out. */
export function withInsertions(whole: Code, insertions: readonly (readonly [offset: number, text: string])[]): Code {
  let [partStart, next] = [0, 0];
  return partsOf(whole).map((part) => {
    const partEnd = partStart + textOf(part).length;
    const own: Code[] = [];
    let rest = part;
    for (; next < insertions.length && insertions[next][0] < partEnd; next++) {
      if (typeof rest === "string") continue;
      const [offset, text] = insertions[next];
      const length = offset - (partEnd - rest.text.length);
      const cut = Math.min(rest.start + length, rest.end);
      own.push({ start: rest.start, end: cut, text: rest.text.slice(0, length) }, text);
      rest = { start: cut, end: rest.end, text: rest.text.slice(length) };
    }
    partStart = partEnd;
    return [own, rest];
  });
}
