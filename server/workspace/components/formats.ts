import { type ComponentFormat, componentFormatOf } from "../languages";
import { isStackOverflow, TOO_DEEP } from "../limits";
import { translateAstro } from "./astro/adapter";
import { translateSvelte } from "./svelte/adapter";
import type { Translation } from "./translation";
import { Translator } from "./translator";
import { translateVue } from "./vue/adapter";

const ADAPTERS: Record<ComponentFormat, (source: string) => Translation> = {
  vue: translateVue,
  svelte: translateSvelte,
  astro: translateAstro,
};

/** Lenses, diagnostics and the flow view ask about one text in turn. */
let last: { readonly format: ComponentFormat; readonly translation: Translation } | undefined;

/** Undefined unless the file is a component. */
export function translate(fileName: string, source: string): Translation | undefined {
  const format = componentFormatOf(fileName);
  if (!format) return undefined;
  if (last?.format !== format || last.translation.source !== source)
    last = { format, translation: contained(ADAPTERS[format], source) };
  return last.translation;
}

/** A parser that fails must not cost the other files of the project their analysis. */
function contained(adapter: (source: string) => Translation, source: string): Translation {
  try {
    return adapter(source);
  } catch (error) {
    const translator = new Translator(source, []);
    const cause = isStackOverflow(error) ? TOO_DEEP : error instanceof Error ? error.message : String(error);
    translator.withholdFixes({ start: 0, end: 0 }, `it cannot be read (${cause})`);
    return translator.finish("");
  }
}
