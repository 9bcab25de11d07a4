import type { CompilerError, ElementNode } from "@vue/compiler-dom";
import { type Code, inputFrom, shown } from "../code";
import { vueParser } from "../parsers";
import { wordsIn } from "../syntax";
import type { Translation } from "../translation";
import { type Script, Translator } from "../translator";
import { appendOptionsTemplate, nameOptions } from "./options-api";
import { appendSetupTemplate } from "./script-setup";
import { attributeOf, isElement, spanAt, Template } from "./template";

const ADVICE = "Keep the result in a computed property.";

export function translateVue(source: string): Translation {
  const errors: CompilerError[] = [];
  const root = vueParser().parse(source, { parseMode: "sfc", comments: true, onError: (error) => errors.push(error) });
  const blocks = (tag: string): ElementNode[] => root.children.filter(isElement).filter((block) => block.tag === tag);

  const translator = new Translator(source, blocks("script").map(scriptOf));
  for (const { loc, message } of errors) translator.syntaxError(loc ? spanAt(loc) : { start: 0, end: 0 }, message);
  translator.append(inputFrom("vue"));
  const options = nameOptions(translator, blocks("script").map(scriptOf));
  const template = new Template(translator);
  const markup = blocks("template").map((block) => markupOf(block, template, translator));

  const setup = blocks("script").find((block) => attributeOf(block, "setup") !== undefined);
  if (!setup) appendOptionsTemplate(translator, options, markup);
  else
    appendSetupTemplate(translator, scriptOf(setup), [
      markup,
      template.implicitUses,
      blocks("style").map(boundByStyle),
    ]);
  return translator.finish(ADVICE);
}

function scriptOf(block: ElementNode): Script {
  return { ...spanAt(block.innerLoc ?? block.loc), lang: attributeOf(block, "lang") };
}

function markupOf(block: ElementNode, template: Template, translator: Translator): Code {
  const { lang = "html", ...span } = scriptOf(block);
  if (attributeOf(block, "src") !== undefined)
    translator.withholdFixes(spanAt(block.loc), "its template is in another file");
  return lang === "html" ? template.childrenOf(block) : translator.unreadMarkup(span, lang);
}

function boundByStyle({ loc }: ElementNode): Code {
  return loc.source
    .match(/(?<=v-bind\s*\().*/g)
    ?.flatMap(wordsIn)
    .map(shown);
}
