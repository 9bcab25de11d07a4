// A component with `<script setup>`. Its template sees the top level of both scripts, with refs unwrapped, and the props.
import ts from "typescript";
import { findAll, type Span, unwrap } from "../../../syntax/nodes";
import { code, type Code, commaSeparated, INPUT, markupBody } from "../code";
import { isCallOf, isConstant, namesBoundBy, namesDeclaredIn, namesImportedIn, variablesIn } from "../syntax";
import type { Translator } from "../translator";
import { instanceNamesIn } from "./options-api";

const HOISTED_MACROS = /^(define(Props|Emits|Options|Model|PageMeta)|withDefaults)$/;
const MACRO_ADVICE = "There is no fix, since the arguments of this macro cannot use a new variable of the script.";

const UNWRAPPED = "{ [K in keyof T]: T[K] extends { readonly value: infer V } ? V : T[K] }";
const RENDER_TYPE = `<P, T extends any[]>(props: P, refs: [...T], template: (props: P, ...values: ${UNWRAPPED}) => void) => void`;

export function appendSetupTemplate(translator: Translator, script: Span, markup: Code): void {
  const macros = translator
    .statementsIn(script)
    .flatMap((statement) => findAll(statement, (node) => isCallOf(node, HOISTED_MACROS)));
  for (const macro of macros) translator.fence({ start: macro.getStart(), end: macro.end, advice: MACRO_ADVICE });

  const { statements } = translator.file;
  const declared = new Set([...namesDeclaredIn(statements), ...namesImportedIn(statements)]);
  const used = new Set(instanceNamesIn(markup, translator).map(({ text }) => text));
  const props = [...used].filter((name) => !declared.has(name));
  const refs = variablesIn(statements)
    .filter(mayHoldRefs)
    .flatMap(({ name }) => namesBoundBy(name))
    .filter((name) => used.has(name));

  const parameters = commaSeparated([code`{ ${commaSeparated(props)} }`, ...refs]);
  const values = code`${propsOf(macros)}, [${commaSeparated(refs)}]`;
  translator.declare("$$render", RENDER_TYPE);
  translator.append(code`$$render(${values}, function template(${parameters}) ${markupBody(markup)});\n`);
}

function mayHoldRefs(variable: ts.VariableDeclaration): boolean {
  const value = variable.initializer && unwrap(variable.initializer);
  if (!value || !isConstant(variable)) return false;
  return !ts.isIdentifier(variable.name) || ts.isCallExpression(value) || ts.isAwaitExpression(value);
}

/** A type argument tells what the props are even if Vue is not installed. */
function propsOf(macros: readonly ts.CallExpression[]): string {
  const call = macros.find(({ expression }) => expression.getText() === "defineProps");
  const type = call?.typeArguments?.at(0);
  return type ? `${INPUT} as Required<${type.getText()}>` : (call?.getText() ?? INPUT);
}
