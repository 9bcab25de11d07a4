import ts from "typescript";
import { hasModifier, spanOf } from "../../../syntax/nodes";
import { code, markupBody } from "../code";
import { astroParser } from "../parsers";
import { namesImportedIn } from "../syntax";
import type { Translation } from "../translation";
import { Translator } from "../translator";
import { Markup } from "./markup";

const ADVICE = "Keep the result in a constant of the front matter.";
const EXPORT_ADVICE = "There is no fix, since an export cannot use a new variable of the front matter.";
const ERROR = 1;

export function translateAstro(source: string): Translation {
  const { ast, diagnostics } = astroParser().parse(source, { position: true });
  const { children = [] } = ast;
  const frontMatter = children.find((node) => node.type === "frontmatter");
  const start = frontMatter ? source.indexOf(`---${frontMatter.value}`) + "---".length : 0;
  const end = start + (frontMatter?.value.length ?? 0);
  const isClosed = source.startsWith(`${frontMatter?.value}---`, start);

  const translator = new Translator(
    source,
    isClosed ? [{ start, end, lang: "ts" }] : [{ start: 0, end: 0, lang: "ts" }],
  );
  const markup = new Markup(translator, isClosed ? end : 0).of(children);
  const top = { start: 0, end: 0 };
  if (frontMatter && !isClosed) translator.syntaxError(top, "its front matter is not closed");
  for (const { severity, text } of diagnostics) if (severity === ERROR) translator.syntaxError(top, text);

  // The compiler moves exports out of the function that the rest of the front matter becomes.
  const { statements } = translator.file;
  for (const statement of statements.filter((node) => hasModifier(node, ts.SyntaxKind.ExportKeyword)))
    translator.fence({ ...spanOf(statement), advice: EXPORT_ADVICE });

  if (statements.some(declaresProps)) translator.declare("Astro", "{ props: Props } & Record<string, any>");
  translator.declare("$$input", "() => any");
  translator.append(code`export async function $$markup() ${markupBody(markup)}\n`);
  return translator.finish(ADVICE);
}

function declaresProps(statement: ts.Statement): boolean {
  const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
  return isType ? statement.name.text === "Props" : namesImportedIn([statement]).includes("Props");
}
