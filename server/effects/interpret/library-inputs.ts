// The ways in which libraries use their arguments, and that the language's own functions lack.
import ts from "typescript";
import { type Row, useOf } from "../../models/builtins/row";
import { FIELDS } from "../../models/fields";
import { isFunctionLiteral } from "../../syntax/nodes";
import { PRIMITIVE, unionOf, type Value } from "../abstract-objects";
import { withContents } from "../heap";
import type { Invocation } from "./calls";
import type { Machine, Operand } from "./machine";
import { getProperty } from "./properties";
import { byType, copyProperties, elementsOf, forEachType, serialise } from "./protocols";

/** The elements of an array, or else the values of an object. */
export function membersOf(machine: Machine, collection: Operand): Value {
  return byType(machine, collection, (kind, type) => {
    if (kind === "Array") return elementsOf(machine, machine.load(collection.value, FIELDS.elements), type).value;
    machine.read(collection.value, FIELDS.anything);
    return copyProperties(machine, { ...collection, type: () => type });
  });
}

export function readDate(machine: Machine, date: Operand): void {
  forEachType(machine, date, (kind) =>
    kind === "Date" ? machine.read(date.value, FIELDS.state) : machine.readDeeply(date.value),
  );
}

/** The result holds on to `value`, and may run the functions in it. */
export function keep(machine: Machine, value: Value): Value {
  const parts = [...withContents(value)];
  machine.read(new Set(parts), FIELDS.anything);
  machine.readDeeply(new Set(parts.filter(({ kind }) => kind === "path")));
  machine.escape(new Set(parts.filter((obj) => obj.kind === "site" && obj.code)));
  return value;
}

export function isFunction({ project: { types } }: Machine, { node, type }: Operand): boolean {
  return (!!node && isFunctionLiteral(node)) || types.kindsOf(type()).join() === "function";
}

/** What the iteratees besides a first function select from the members. Undefined if there are none. */
export function applyShorthands(machine: Machine, row: Row, { args }: Invocation, members: Value): Value | undefined {
  const shorthands = args.filter(
    (argument, position) => useOf(row, position) === "iteratee" && (position > 1 || !isFunction(machine, argument)),
  );
  if (shorthands.length === 0) return undefined;
  return unionOf(shorthands.map((shorthand) => select(machine, args[0], members, shorthand)));
}

function select(machine: Machine, collection: Operand, members: Value, shorthand: Operand): Value {
  const { types } = machine.project;
  const key = shorthand.node && simpleKeyIn(shorthand.node);
  if (key !== undefined && types.kindsOf(collection.type()).join() === "Array") {
    return byType(machine, collection, (_, type) => {
      const element = elementsOf(machine, members, type);
      const values = types.alternativesOf(element.type()).map((each) => types.typeOfProperty(each, key));
      const selected = getProperty(machine, element, key);
      return values.every((value) => types.isPrimitive(value)) ? PRIMITIVE : selected;
    });
  }
  serialise(machine, collection);
  const isWrittenOut = !!shorthand.node && holdsNoCode(machine, shorthand.node);
  const computed = isWrittenOut ? PRIMITIVE : machine.runUnknown("call", unionOf([shorthand.value, members]));
  return unionOf([members, machine.below(members), computed]);
}

/** The name in `"total"`. A text with dots or brackets is a path. */
export function simpleKeyIn(node: ts.Expression): string | undefined {
  return ts.isStringLiteralLike(node) && /^[\w$]+$/.test(node.text) ? node.text : undefined;
}

function holdsNoCode(machine: Machine, node: ts.Expression): boolean {
  if (ts.isArrayLiteralExpression(node)) return node.elements.every((element) => machine.valueOf(element).size === 0);
  return ts.isObjectLiteralExpression(node)
    ? machine.below(machine.valueOf(node)).size === 0
    : machine.valueOf(node).size === 0;
}

/** Records what the call does to files or reads of the page. */
export function useExternal(machine: Machine, { external }: Row, { args: [first] }: Invocation): void {
  if (!external) return;
  const resource = external.endsWith("document") ? "document" : "file";
  const ending = external.endsWith("file") && first?.node ? endingOf(machine, first.node) : "";
  machine.record({ kind: "external", resource, access: external.startsWith("reads") ? "read" : "write", ending });
}

/** The text that a path is sure to end in. */
function endingOf(machine: Machine, path: ts.Expression): string {
  const { variables, callees } = machine.project;
  const seen = new Set<ts.Node>();
  for (let node = variables.trace(path); !seen.has(node);) {
    seen.add(node);
    const literal = ts.isTemplateExpression(node) ? node.templateSpans.at(-1)?.literal : node;
    if (literal && (ts.isStringLiteralLike(literal) || ts.isTemplateTail(literal)))
      return literal.text.replace(/.*[\\/]/, "").toLowerCase();
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
      node = variables.trace(node.right);
    else if (ts.isCallExpression(node) && /^path\.(join|resolve)$/.test(callees.onlyBuiltinOf(node)?.name ?? ""))
      node = variables.trace(node.arguments.at(-1) ?? node);
  }
  return "";
}
