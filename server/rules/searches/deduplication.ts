// `list.filter((item, index) => list.indexOf(item) === index)`, which keeps the first of equal elements.
import ts from "typescript";
import { type Change, needsTypes, type Writer } from "../../edits/draft";
import { plural, suggestNames } from "../../edits/names";
import { declaration } from "../../edits/pieces";
import { keepsComments, naming, Printer } from "../../edits/printer";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { anchorOf } from "../../invariants/anchor";
import { namesIn } from "../../syntax/names";
import { isAccess, isJavaScript, isMethodCall, spanOf, unwrap, withWrappers } from "../../syntax/nodes";
import { ElementParameter, localNames } from "../element-parameter";
import type { PlannedFix } from "../rule";
import { mayBeNaN } from "./form";
import { isHandedOn, isSameReference, type Lookup } from "./lookup";
import { resultOf } from "./search";

export interface Deduplication {
  /** The loop over the list that is searched. */
  readonly loop: Loop;
  /** Compares the position that is found with that of the pass. */
  readonly test: ts.BinaryExpression;
}

export function deduplicationOf(fn: AnalyzedFunction, { search }: Lookup): Deduplication | undefined {
  const { variables } = fn.project;
  const found = withWrappers(search.call);
  const test = found.parent;
  const step = fn.lastStepOf(search.call);
  const loop = step && fn.loopsAround(step)[0];
  if (search.answer !== "position" || !ts.isBinaryExpression(test) || !loop?.callback) return undefined;
  const { call, body } = loop.callback;
  const position = variables.namedBy(unwrap(test.left === found ? test.right : test.left));
  const isOverList =
    isHandedOn(fn, search.list, loop) ||
    (isMethodCall(call, "filter") && isSameReference(fn, call.expression.expression, search.list));
  const isOfPass = !!position?.declaration && position.declaration === body.parameters.at(1);
  return isOverList && isOfPass && /^[=!]==?$/.test(test.operatorToken.getText()) ? { loop, test } : undefined;
}

/** A Set of the keys so far, if the comparison is all that the filter asks, and both sides use the same key. */
export function seenSetFix(
  fn: AnalyzedFunction,
  lookup: Lookup,
  { loop, test }: Deduplication,
): PlannedFix | undefined {
  const { project } = fn;
  const { search, match } = lookup;
  const anchor = anchorOf(fn, loop);
  const callback = loop.callback?.body;
  const result = callback && resultOf(callback);
  const element = callback && ElementParameter.of(project, callback.parameters[0]);
  if (!anchor || !result || !element || unwrap(result) !== test || loop.callback?.method.text !== "filter")
    return undefined;
  if (!ts.isArrowFunction(callback) || callback.type || callback.typeParameters || callback.modifiers) return undefined;

  const key = match.key && search.predicate ? search.predicate.element.textOf(match.key, "_") : "_";
  const namesLaterParameter = callback.parameters
    .slice(1)
    .some(({ name }) => namesIn(match.sought).has(name.getText()));
  const sought = unwrap(match.sought);
  const isSimple =
    key === element.textOf(match.sought, "_") &&
    (search.predicate?.conditions.length ?? 1) === 1 &&
    !/Last/.test(search.call.expression.name.text) &&
    match.equality === "===" &&
    !(match.key && element.isUsedIn(match.key)) &&
    !namesLaterParameter &&
    // A key that is a new object equals nothing, not even the same element's key.
    (project.types.givesPrimitive(sought) || !/[([{]/.test(key)) &&
    !ts.isOptionalChain(search.call) &&
    keepsComments(callback, sought.getText()) &&
    (["Set", "Number.isNaN"] as const).every((it) =>
      [search.call, anchor.node].every((at) => project.features.has(it, at)),
    );
  if (!isSimple) return undefined;

  const write = ({ preamble, newName }: Writer): Change => {
    const isName = ts.isIdentifier(sought) || (isAccess(sought) && !sought.getText().includes("("));
    const seen = newName([`seen ${plural(suggestNames(sought)[0])}`, "seen"]);
    const value = isName ? sought.getText() : localNames(project, test, [seen])(["key", "search key"]);
    const tests = [...(mayBeNaN(fn, lookup) ? [`Number.isNaN(${value})`] : []), `${seen}.has(${value})`];
    const keepsFirst = test.operatorToken.getText().startsWith("=");
    const body = Printer.at(callback).block((printer) => [
      ...(isName ? [] : [printer.statement(`const ${value} = ${printer.text(match.sought)}`)]),
      printer.if(tests.join(" || "), (inner) => [inner.statement(`return ${!keepsFirst}`)]),
      printer.statement(`${seen}.add(${value})`),
      printer.statement(`return ${keepsFirst}`),
    ]);
    const isTyped = needsTypes(project, test) && !isJavaScript(test);
    const type = isTyped && project.typeText.ofType(project.types.of(match.sought), anchor.node);
    const set = `new Set${type && type !== "any" ? `<${type}>` : ""}()`;
    return {
      name: seen,
      lines: [declaration(test, preamble, seen, undefined, set)],
      edits: [naming(seen, { ...spanOf(callback), text: `(${element.node.getText()}) => ${body}` })],
    };
  };
  return { title: ["Keep a Set of what has been seen"], anchor: anchor.node, claims: [spanOf(callback)], write };
}
