// A component without `<script setup>`. Its template sees the instance, and nothing of the script.
import ts from "typescript";
import { type Span, unwrap } from "../../../syntax/nodes";
import { code, type Code, markupBody, textOf, withInsertions } from "../code";
import { vueParser } from "../parsers";
import { freeNamesIn, parseCode } from "../syntax";
import type { Translator } from "../translator";

const OPTIONS = "$$o";
const DEFINE = "$$d";

const MISSING = "P[K] extends { required: true } | { default: Function } ? never : undefined";
const PROP = `P[K] extends ArrayConstructor | { type: ArrayConstructor } ? any[] | (${MISSING}) : any`;
const INPUTS = `{ [K in keyof P]: ${PROP} } & Record<string, any>`;
const COMPUTED = "{ [K in keyof C]: C[K] extends (...args: any[]) => infer T ? T : any }";
const INSTANCE = `D & M & ${COMPUTED} & (P extends readonly any[] ? Record<string, any> : ${INPUTS})`;
const MEMBERS = "props?: P; data?: (this: any, instance: any) => D; computed?: C; methods?: M; [option: string]: any";
/** What `defineComponent` does for types, whether or not Vue is installed. */
const DEFINE_TYPE = `<const P = {}, D = {}, C = {}, M = {}>(options: { ${MEMBERS} } & ThisType<${INSTANCE}>) => new () => ${INSTANCE}`;

const RENDER_TYPE =
  "<T>(options: T, template: (this: T extends new (...args: any[]) => infer I ? I : any) => void) => void";

/** Turns `export default` into a variable, in as many characters, and gives its name. */
export function nameOptions(translator: Translator, scripts: readonly Span[]): string | undefined {
  const statement = translator.file.statements.find(ts.isExportAssignment);
  const script = scripts.find(({ start, end }) => statement && start < statement.end && statement.end <= end);
  if (!statement || !script) return undefined;

  const [start, { expression }] = [statement.getStart(), statement];
  let head = `var ${OPTIONS} =`;
  // Without a call around bare options, `this` would have the type of the object that a method stands in.
  if (ts.isObjectLiteralExpression(unwrap(expression))) {
    translator.declare(DEFINE, DEFINE_TYPE);
    if (closeCall(translator, statement, script)) head += `${DEFINE}(`;
    else translator.fence({ start, end: statement.end, isClosed: true });
  }
  translator.overwrite(start, head.padEnd(expression.pos - start));
  translator.append(`export default ${OPTIONS};\n`);
  return OPTIONS;
}

/** Puts a parenthesis in the place of the script's end tag, or else of the semicolon. False if there is no room. */
function closeCall(translator: Translator, statement: ts.ExportAssignment, script: Span): boolean {
  const isLast = statement === translator.statementsIn(script).at(-1);
  const hasSemicolon = statement.end > statement.expression.end;
  if (hasSemicolon) translator.overwrite(statement.end - 1, isLast ? " " : ")");
  if (isLast) translator.overwrite(script.end, ")");
  return isLast || hasSemicolon;
}

export function appendOptionsTemplate(translator: Translator, options: string | undefined, markup: Code): void {
  const members = instanceNamesIn(markup, translator).map((name): [number, string] => [
    name.getStart(),
    ts.isShorthandPropertyAssignment(name.parent) ? `${name.text}: this.` : "this.",
  ]);
  translator.declare("$$render", RENDER_TYPE);
  translator.append(
    code`$$render(${options ?? "{}"}, function template() ${markupBody(withInsertions(markup, members))});\n`,
  );
}

/** The names that a template looks up on its component. */
export function instanceNamesIn(markup: Code, { language }: Translator): ts.Identifier[] {
  const { isGloballyAllowed } = vueParser();
  const names = freeNamesIn(parseCode(textOf(markup), language));
  return names.filter(({ text }) => !text.startsWith("$$") && !isGloballyAllowed(text));
}
