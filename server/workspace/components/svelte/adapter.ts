import type { AST } from "svelte/compiler";
import { member } from "../../../../shared/settings";
import { isStackOverflow } from "../../limits";
import { code, type Code, inputFrom, markupBody } from "../code";
import { svelteParser } from "../parsers";
import type { Translation } from "../translation";
import { blanked, type Script, Translator } from "../translator";
import { Markup, spanOfNode } from "./markup";
import { isLegacy, reactivityOf } from "./reactivity";

/** A comment, or an element that holds text of another language. */
const RAW_TEXT = /<!--[^]*?-->|(<(script|style|template)(?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?(?<!\/)>)([^]*?)<\/\2\s*>/g;

interface Block extends Script {
  readonly tag: string;
}

export function translateSvelte(source: string): Translation {
  const blocks = blocksIn(source);
  const templates = blocks.filter(({ tag, lang }) => tag === "template" && lang && lang !== "html");
  // These may be for a preprocessor, and an error in a script should leave the markup its lenses.
  const foreign = blocks.filter((block) => block.tag !== "template" || templates.includes(block));
  const root = parsed(
    foreign.reduce(
      (text, { start, end }) => text.slice(0, start) + blanked(text.slice(start, end)) + text.slice(end),
      source,
    ),
  );

  const scripts = blocks.filter(
    ({ tag, start }) => tag === "script" && (!("fragment" in root) || isOwnScript(root, start)),
  );
  const translator = new Translator(source, scripts);
  if (!("fragment" in root)) translator.syntaxError({ start: root.offset, end: root.offset }, root.message);
  const markup: Code = [
    "fragment" in root ? new Markup(translator).of(root.fragment) : undefined,
    templates.map((block) => translator.unreadMarkup(block, block.lang ?? "")),
  ];

  translator.append(inputFrom("svelte/reactivity"));
  const reactions = reactivityOf(translator, markup);
  // As an export, it may run at any time, also before a `$:` statement runs again.
  translator.append(code`export async function $$markup() ${markupBody([markup, reactions])}\n`);
  const place = isLegacy(translator.file) ? "a '$:' declaration" : "a '$derived' value";
  return translator.finish(`Keep the result in ${place}.`);
}

function parsed(text: string): AST.Root | { readonly offset: number; readonly message: string } {
  const { parse } = svelteParser();
  try {
    return parse(text, { modern: true });
  } catch (error) {
    if (isStackOverflow(error)) throw error;
    return { offset: Number(member(member(error, "position"), "0") ?? 0), message: String(member(error, "message")) };
  }
}

/** They are found as Svelte's preprocessor finds them, so also in a component that does not parse. */
function blocksIn(source: string): Block[] {
  return [...source.matchAll(RAW_TEXT)].flatMap(({ index, 1: opening, 2: tag, 3: content }) => {
    if (!tag) return [];
    const start = index + opening.length;
    return { tag, start, end: start + content.length, lang: /\slang=["']?([\w-]+)/.exec(opening)?.[1] };
  });
}

/** A `<script>` inside the markup is for the browser. */
function isOwnScript({ instance, module }: AST.Root, start: number): boolean {
  return [instance, module].some((script) => script && spanOfNode(script.content).start === start);
}
