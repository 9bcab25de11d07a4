// The expression that asks an index what a search asked the list.
import ts from "typescript";
import { asReceiver, type Binding } from "../../edits/printer";
import { isAssigned } from "../../syntax/access";
import { isAccess, isCallee, isFunctionLiteral, withParentheses } from "../../syntax/nodes";
import { type Contents, type Form, MISSES, soughtTextOf } from "./form";

interface Text {
  readonly code: string;
  readonly binding: Binding;
}

/** `index` is the code that gives the index, which holds `contents`. */
export function lookupText(form: Form, contents: Contents, index: string): Text {
  const { search, isExact, testsLength, isOptional } = form;
  const { list, answer, isNegated } = search;
  const sought = soughtTextOf(form);
  const found = isExact ? exactLookup(form, contents, index, sought) : searchInGroup(form, `${index}.get(${sought})`);
  const length = `${asReceiver(list, list.getText())}${isOptional ? "?." : "."}length`;
  const { code, binding }: Text = testsLength
    ? { code: `${isOptional ? length : `${length} > 0`} ? ${found.code} : ${MISSES[answer]}`, binding: "loose" }
    : found;
  return isNegated ? { code: binding === "call" ? `!${code}` : `!(${code})`, binding: "unary" } : { code, binding };
}

function exactLookup({ search, node, appends }: Form, contents: Contents, index: string, sought: string): Text {
  const entry = `${index}.get(${sought})`;
  switch (search.answer) {
    case "whether":
      return { code: `${index}.has(${sought})`, binding: "call" };
    case "element":
      return contents === "first" ? { code: entry, binding: "call" } : optionalChain(node, `${entry}?.[0]`);
    case "position":
      return { code: `${entry} ?? -1`, binding: "loose" };
    case "all":
      // A group that grows would show its new elements to a loop over it.
      return {
        code: appends.length === 0 && isOnlyRead(node) ? `${entry} ?? []` : `${entry}?.slice() ?? []`,
        binding: "loose",
      };
  }
}

function searchInGroup({ search: { call, answer, predicate }, node }: Form, group: string): Text {
  const method = call.expression.name.text;
  const args = call.getSourceFile().text.slice(call.expression.end, call.end);
  if (answer === "element") return optionalChain(node, `${group}?.${method}${args}`);
  if (answer !== "position" || !predicate)
    return { code: `(${group} ?? []).${answer === "all" ? "filter" : "some"}${args}`, binding: "call" };
  const test = `([${predicate.element.node.getText()}]) => ${predicate.node.body.getText()}`;
  return { code: `${group}?.${method.replace("Index", "")}(${test})?.[1] ?? -1`, binding: "loose" };
}

/** Without parentheses, it would skip the rest of a chain that threw before. */
function optionalChain({ parent }: ts.Expression, code: string): Text {
  const goesOn =
    ts.isNonNullExpression(parent) || ((isAccess(parent) || ts.isCallExpression(parent)) && !parent.questionDotToken);
  return { code, binding: goesOn ? "unary" : "call" };
}

/** Whether the array that `node` gives is read on the spot, so that passes can share it. */
function isOnlyRead(node: ts.Expression): boolean {
  const outer = withParentheses(node);
  const { parent } = outer;
  if (ts.isSpreadElement(parent) || ts.isForOfStatement(parent)) return true;
  if (!ts.isPropertyAccessExpression(parent)) return false;
  if (!isCallee(parent)) return parent.name.text === "length" && !isAssigned(parent);
  const [callback] = parent.parent.arguments;
  const cannotSeeArray =
    !!callback &&
    isFunctionLiteral(callback) &&
    ts.isArrowFunction(callback) &&
    callback.parameters.length <= 2 &&
    !callback.parameters.some(({ dotDotDotToken }) => dotDotDotToken);
  return cannotSeeArray && /^(map|flatMap|forEach|reduce|some|every|find|filter)$/.test(parent.name.text);
}
