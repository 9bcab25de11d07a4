// The statements that add to a collection what a copy of it would have had more.
import ts from "typescript";
import { isSequence } from "../../edits/pieces";
import type { Printer, Statements } from "../../edits/printer";
import type { Effect } from "../../effects/effect";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { namesIn } from "../../syntax/names";
import { isFunctionLiteral, unwrap } from "../../syntax/nodes";
import { classesPassingFor } from "../../types/structural-builtins";
import { localNames, suggestElementNames } from "../element-parameter";
import { isDataMember } from "../ownership";
import { code } from "../phrases";
import { stated, type StatedAssumption } from "../rule";
import { baseOf, type Copy } from "./copy";

export interface Additions {
  readonly statements: Statements;
  readonly assumptions: readonly StatedAssumption[];
}

/** One element, or all that a collection holds. */
interface Part {
  readonly node: ts.Expression;
  readonly isSpread: boolean;
}

/** Undefined unless `copy` starts with the variable `name`, and its types let it be changed in place. */
export function additionsOf(fn: AnalyzedFunction, copy: Copy, name: ts.Identifier): Additions | undefined {
  const base = baseOf(copy);
  if (!base || !ts.isIdentifier(base) || base.text !== name.text) return undefined;
  return ts.isObjectLiteralExpression(copy) ? stores(fn, copy, base) : pushes(fn, copy, base, name);
}

function pushes(
  fn: AnalyzedFunction,
  copy: Exclude<Copy, ts.ObjectLiteralExpression>,
  base: ts.Identifier,
  declared: ts.Identifier,
): Additions | undefined {
  const { project } = fn;
  const { types, trust } = project;
  const list = base.text;
  const parts = ts.isCallExpression(copy)
    ? copy.arguments.map((it) => partsOfArgument(fn, it))
    : [partsOf(copy).slice(1)];
  if (!parts.every((some) => !!some)) return undefined;
  const all = parts.flat();
  if (all.some(({ node }) => ts.isOmittedExpression(node)) || !acceptsAll(fn, base, declared, all)) return undefined;

  // A call takes only so many arguments, so a collection is added by a loop.
  const runs: Part[][] = [];
  for (const part of all) {
    const run = runs.at(-1);
    if (run && !part.isSpread && !run[0].isSpread) run.push(part);
    else runs.push([part]);
  }
  const isSeenHalfDone =
    runs.slice(1).some((run) => run.some(({ node }) => namesIn(node).has(list))) ||
    all.some(({ node, isSpread }) => isSpread && namesIn(node).has(list) && !isNewArray(fn, node)) ||
    (runs.length > 1 && (isCaught(fn, copy) || mayChangeEarlierPart(fn, copy, all))) ||
    (isCaught(fn, copy) && all.some(({ node, isSpread }) => isSpread && !types.isOnly(node, "Array")));
  if (isSeenHalfDone || runs.length === 0 || changesBase(fn, copy, base)) return undefined;

  const doubtful = ts.isCallExpression(copy) ? copy.arguments.filter((it) => !ts.isArrayLiteralExpression(it)) : [];
  const assumptions = doubtful.flatMap((argument) => {
    if (ts.isObjectLiteralExpression(argument) || ts.isTemplateExpression(argument)) return [];
    const isArray = types.isOnly(argument, "Array");
    if (isArray ? trust.isAmong(argument, ["Array"]) : !trust.kindsOf(argument).includes("any")) return [];
    return [stated(argument, isArray ? " is an array" : " is no array")];
  });
  const statementFor = (run: readonly Part[], printer: Printer): string => {
    const [{ node, isSpread }] = run;
    if (!isSpread) return printer.statement(`${list}.push(${run.map((part) => printer.text(part.node)).join(", ")})`);
    const element = localNames(project, copy, [])(suggestElementNames(node));
    const body = printer.block((inner) => [inner.statement(`${list}.push(${element})`)]);
    return `for (const ${element} of ${printer.text(node)}) ${body}`;
  };
  return { assumptions, statements: (printer) => runs.map((run) => statementFor(run, printer)) };
}

function partsOf({ elements }: ts.ArrayLiteralExpression): Part[] {
  return elements.map((it) =>
    ts.isSpreadElement(it) ? { node: it.expression, isSpread: true } : { node: it, isSpread: false },
  );
}

/** `concat` takes the elements of an array, and anything else as it is. Undefined if the type leaves that open. */
function partsOfArgument({ project: { types, members } }: AnalyzedFunction, node: ts.Expression): Part[] | undefined {
  if (ts.isArrayLiteralExpression(node)) return partsOf(node);
  const alternatives = types.alternativesOf(types.of(node));
  const isArray = (type: ts.Type): boolean =>
    types.kindOf(type) === "Array" && members.methodsOf(type, "@iterator").routines.length === 0;
  const isNoArray = (type: ts.Type): boolean => {
    const kind = types.kindOf(type);
    if (!/^[A-Z]/.test(kind) && kind !== "object") return kind !== "any";
    return kind !== "Array" && (ts.isObjectLiteralExpression(node) || !classesPassingFor(type).includes("Array"));
  };
  if (alternatives.every(isArray)) return [{ node, isSpread: true }];
  return alternatives.every(isNoArray) ? [{ node, isSpread: false }] : undefined;
}

/** Whether the compiler would let the parts be pushed. */
function acceptsAll(
  fn: AnalyzedFunction,
  base: ts.Identifier,
  declared: ts.Identifier,
  parts: readonly Part[],
): boolean {
  const { types } = fn.project;
  const type = types.of(declared);
  if (types.isOnly(declared, "any") && !types.isOnly(base, "string")) return true;
  const isPlainArray = types.kindsOf(type).join() === "Array" && !type.isUnion() && !types.isSubclassOfBuiltIn(type);
  if (!isPlainArray || !types.isCompiled(base.getSourceFile())) return isPlainArray;
  if (!types.hasProperty(type, "push") || types.hasProperty(type, "0") || type.isTypeParameter()) return false;
  const typesOf = ({ node, isSpread }: Part): readonly ts.Type[] =>
    isSpread ? types.alternativesOf(types.of(node)).map((it) => types.elementOf(it)) : [types.of(node)];
  return parts.flatMap(typesOf).every((part) => types.isAssignable(part, types.elementOf(type)));
}

function isNewArray({ project }: AnalyzedFunction, expression: ts.Expression): boolean {
  const node = unwrap(expression);
  return ts.isCallExpression(node) && project.callees.onlyBuiltinOf(node)?.row.gives === "array";
}

/** Whether the function goes on after an exception there, and could see that only some parts were added. */
function isCaught(fn: AnalyzedFunction, copy: Copy): boolean {
  const block = fn.lastStepOf(copy)?.block;
  return block === undefined || fn.flow.blocks[block].handler !== undefined;
}

/** `concat` reads its arguments' elements only once it has all the arguments. */
function mayChangeEarlierPart(fn: AnalyzedFunction, copy: Copy, parts: readonly Part[]): boolean {
  const later = parts.slice(parts.findIndex(({ isSpread }) => isSpread) + 1);
  return (
    ts.isCallExpression(copy) &&
    later.some(({ node }) => effectsIn(fn, node).some(({ kind }) => /^(write|opaque)/.test(kind)))
  );
}

/** A literal copies the collection before its other parts run, so what those do to it was lost. */
function changesBase(fn: AnalyzedFunction, copy: Copy, base: ts.Identifier): boolean {
  const objects = fn.facts.valueOf(base);
  return effectsIn(fn, copy).some(
    (effect) => effect.kind === "write" && [...effect.objects].some((obj) => objects.has(obj)),
  );
}

function effectsIn(fn: AnalyzedFunction, node: ts.Node): Effect[] {
  const extent = fn.flow.extents.get(node);
  return extent ? fn.stepsIn(extent).flatMap((step) => fn.effectsAt(step)) : [];
}

function stores(fn: AnalyzedFunction, copy: ts.ObjectLiteralExpression, base: ts.Identifier): Additions | undefined {
  const { types, features } = fn.project;
  const members = copy.properties.slice(1);
  const kinds = types.kindsOf(types.of(base)).join();
  if (!members.every(isDataMember) || !/^(object|any)$/.test(kinds) || changesBase(fn, copy, base)) return undefined;
  const assumptions = members.flatMap((member) => doubtsAboutKey(fn, member));
  const [first] = members;

  if (members.length === 1 && ts.isPropertyAssignment(first) && canBeStored(fn, base, first)) {
    const key = (first.name as ts.ComputedPropertyName).expression;
    const store = (printer: Printer): string =>
      `${base.text}[${printer.text(key)}] = ${printer.text(first.initializer)}`;
    return { assumptions, statements: (printer) => [printer.statement(store(printer))] };
  }
  if (!features.has("Object.assign", copy) || types.of(base).isTypeParameter()) return undefined;
  const isOneSource = members.length === 1 && ts.isSpreadAssignment(first) && !isCaught(fn, copy);
  const source = (printer: Printer): string =>
    isOneSource ? printer.text(first.expression) : `{ ${members.map((member) => printer.text(member)).join(", ")} }`;
  return {
    assumptions,
    statements: (printer) => [printer.statement(`Object.assign(${base.text}, ${source(printer)})`)],
  };
}

/** Whether `base[key] = value` compiles, and does what the member does. */
function canBeStored(
  { project: { types } }: AnalyzedFunction,
  base: ts.Identifier,
  member: ts.PropertyAssignment,
): boolean {
  if (!ts.isComputedPropertyName(member.name) || isSequence(member.name.expression)) return false;
  const key = member.name.expression;
  const value = unwrap(member.initializer);
  // A literal names a function after its key, and turns the key into a string before it evaluates the value.
  if (isFunctionLiteral(value) || ts.isClassExpression(value)) return false;
  const keyKinds = types.kindsOf(types.of(key));
  if (!types.isCompiled(base.getSourceFile()))
    return keyKinds.every((kind) => /^(string|number|any|nullish)$/.test(kind));
  const entry =
    keyKinds.every((kind) => kind === "string" || kind === "number") &&
    types.writableEntryOf(types.of(base), types.of(key));
  return !!entry && types.isAssignable(types.of(member.initializer), entry);
}

/** A literal makes a property of the key `__proto__`, where a store sets the prototype. */
function doubtsAboutKey({ project }: AnalyzedFunction, member: ts.ObjectLiteralElementLike): StatedAssumption[] {
  const { types, trust, variables } = project;
  if (ts.isSpreadAssignment(member))
    return [stated(member.expression, " has no property of its own named ", code("__proto__"))];
  if (!ts.isComputedPropertyName(member.name)) return [];
  const key = member.name.expression;
  const written = variables.trace(key);
  const hasPrefix =
    ts.isTemplateExpression(written) &&
    [written.head, ...written.templateSpans.map(({ literal }) => literal)].some(
      ({ text }) => !"__proto__".includes(text),
    );
  const isAmongOthers = trust.isTrusted(key) && types.stringsOf(key)?.includes("__proto__") === false;
  return hasPrefix || isAmongOthers || trust.isAmong(key, ["number", "symbol", "nullish"])
    ? []
    : [stated(key, " is never ", code("__proto__"))];
}
