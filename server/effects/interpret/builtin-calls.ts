// Carries out a row of the table of built-ins.
import ts from "typescript";
import { type FreshResult, type Row, takesCallback, useOf } from "../../models/builtins/row";
import { type Builtin, storageOf } from "../../models/builtins/table";
import { type Field, FIELDS, LENGTH, SIZE } from "../../models/fields";
import { callbackLoopOf } from "../../syntax/callbacks";
import { isAsync } from "../../syntax/routines";
import { PRIMITIVE, unionOf, type Value } from "../abstract-objects";
import { flagsOf, natureOfRegex } from "../regexes";
import { gather, type Gathered } from "./builtin-inputs";
import { callOperand, type Invocation } from "./calls";
import { applyShorthands, isFunction, useExternal } from "./library-inputs";
import type { Machine, Operand } from "./machine";
import { coerce } from "./protocols";

export function callBuiltin(machine: Machine, builtin: Builtin, invocation: Invocation): Value {
  const { row } = builtin;
  const gathered = gather(machine, builtin, invocation);
  const called = runCallback(machine, row, invocation, gathered);
  const selected = applyShorthands(machine, row, invocation, gathered.held);
  const results = called && selected ? unionOf([called, selected]) : (called ?? selected);
  const keys = results ?? unionOf([gathered.held, gathered.added]);
  if (row.keys === "coerced") coerce(machine, machine.untyped(keys));
  if (row.keys === "compared") machine.identify(keys, "compared");
  useExternal(machine, row, invocation);
  if (row.self === "write" || row.self === "coerce and write") writeReceiver(machine, builtin, gathered);
  if (row.output) machine.record({ kind: "output" });
  // An error differs only in its stack, and one that is thrown at once is nobody's result.
  const isThrown = ts.isThrowStatement(machine.step.node.parent) && builtin.owner === "Error";
  const varies = row.varies === true ? !isThrown : row.varies && mayLackArgument(machine, invocation);
  const isPending = row.isAsync && !ts.isAwaitExpression(machine.step.node.parent);
  if (varies || isPending) machine.record({ kind: "varies" });
  if (row.cost && !isTrifle(machine, builtin, invocation)) machine.record({ kind: "work", payoff: row.cost });

  if (gathered.changed) {
    const parts = row.of === "all below" ? machine.below(gathered.changed) : PRIMITIVE;
    machine.write(unionOf([gathered.changed, parts]), FIELDS.anything, gathered.added);
    return gathered.changed;
  }
  if (row.gives === "foreign" || isPending) return new Set([machine.site("foreign")]);
  if (row.gives === "existing") return new Set([machine.heap.unknown]);
  if (!row.gives) return PRIMITIVE;
  if (builtin.name === "RegExp.new") return createRegex(machine, machine.step.node as ts.Expression);
  if (builtin.name === "JSON#parse" && !results) return machine.createOfNature("data");
  if (row.gives === "this") return gathered.receiver;
  if (row.gives === "view") return unionOf([machine.create(FIELDS.bytes, PRIMITIVE), gathered.receiver]);
  if (row.gives === "item") {
    if (row.each === "total and item") return totalOf(row, invocation, gathered, results ?? PRIMITIVE);
    return unionOf([gathered.held, gathered.added]);
  }
  return createResult(machine, row.gives, contentsOf(machine, row, gathered, results), gathered);
}

export function createRegex(machine: Machine, node: ts.Expression): Value {
  const nature = natureOfRegex(flagsOf(machine.project, node));
  return nature ? machine.createOfNature(nature) : machine.create(FIELDS.state, PRIMITIVE);
}

/** What the callback is given, by position. `results` is what it returns. */
export function callbackInputsOf(
  machine: Machine,
  row: Row,
  invocation: Invocation,
  gathered: Gathered,
  results: Value,
): Value[] {
  const { receiver, held, added } = gathered;
  switch (row.each) {
    case "item":
      return [unionOf([held, added]), PRIMITIVE, receiver];
    case "entry":
      return [held, held, receiver];
    case "two items":
      return [held, held];
    case "total and item":
      return [totalOf(row, invocation, gathered, results), held, PRIMITIVE, receiver];
    case "key and item":
      return [PRIMITIVE, useOf(row, 0) === "collection" ? held : new Set([machine.heap.unknown])];
    case "match":
      return [];
    default: {
      const all = unionOf(invocation.args.map(({ value }) => unionOf([value, machine.below(value)])));
      return [PRIMITIVE, unionOf([all, new Set([machine.site("part")])])];
    }
  }
}

function totalOf(row: Row, { args }: Invocation, { held, added }: Gathered, results: Value): Value {
  return unionOf([useOf(row, args.length - 1) === "added" ? added : held, results]);
}

/** Gives what the callback returns, or undefined if there is none. */
function runCallback(machine: Machine, row: Row, invocation: Invocation, gathered: Gathered): Value | undefined {
  const position = invocation.args.findIndex((_, index) => takesCallback(row, index));
  const callback = invocation.args[position] as Operand | undefined;
  if (!callback || (useOf(row, position) === "iteratee" && !isFunction(machine, callback))) return undefined;
  // jQuery gives the item as `this` too.
  if (row.each === "key and item") machine.release(gathered.held, "passed on");
  const loop = callbackLoopOf(machine.step.node);
  const isInline = loop && loop.body === callback.node && machine.project.callees.isLoop(loop);
  if (row.gives === "lazy iterator" || (isInline && isAsync(loop.body))) machine.release(callback.value, "stored");
  const { types } = machine.project;
  if (!isInline && (callback.value.size === 0 || types.kindsOf(callback.type()).join() === "Array")) {
    coerce(machine, callback);
    return undefined;
  }

  let results: Value;
  if (isInline) {
    results = isAsync(loop.body) ? new Set([machine.site("foreign")]) : machine.returnedFrom(loop.body);
  } else {
    const earlier = machine.noteOf("results");
    const inputs = callbackInputsOf(machine, row, invocation, gathered, earlier);
    const receiver = row.each === "total and item" ? undefined : invocation.args.at(position + 1);
    results = callOperand(machine, callback, { args: inputs.map((input) => machine.untyped(input)), receiver });
    machine.heap.add(earlier, results);
  }
  if (row.each === "match" || row.each === "two items") coerce(machine, machine.untyped(results));
  // Without `each` it is a replacer or a reviver, whose results are walked and kept.
  if (!row.each) machine.runUnknown("call", results);
  return results;
}

function writeReceiver(machine: Machine, { owner }: Builtin, { receiver, added }: Gathered): void {
  const storage = storageOf(owner) ?? FIELDS.state;
  machine.write(receiver, storage, added);
  if (storage === FIELDS.elements) machine.write(receiver, LENGTH);
  if (storage === FIELDS.entries || storage === FIELDS.members) machine.write(receiver, SIZE);
}

function contentsOf(machine: Machine, row: Row, { held, added }: Gathered, results: Value | undefined): Value {
  const items = unionOf([held, added]);
  switch (row.of) {
    case undefined:
      return items;
    case "primitives":
      return PRIMITIVE;
    case "results":
      return results ?? items;
    case "flat results":
      return unionOf([results ?? PRIMITIVE, machine.load(results ?? PRIMITIVE, FIELDS.elements)]);
    case "all below":
      machine.readDeeply(items);
      return unionOf([items, machine.below(items)]);
    case "pairs":
      return machine.create(FIELDS.elements, items, "part");
    case "groups":
      return unionOf([machine.create(FIELDS.elements, items, "part"), results ?? PRIMITIVE]);
    case "copies":
      return machine.create(FIELDS.anything, new Set([machine.site("part")]), "part");
  }
}

const RESULT_FIELDS: Readonly<Record<FreshResult, Field>> = {
  array: FIELDS.anything,
  Map: FIELDS.entries,
  Set: FIELDS.members,
  bytes: FIELDS.bytes,
  record: FIELDS.anything,
  iterator: FIELDS.elements,
  "lazy iterator": FIELDS.elements,
  opaque: FIELDS.state,
};

function createResult(machine: Machine, kind: FreshResult, contents: Value, gathered: Gathered): Value {
  const result = machine.create(RESULT_FIELDS[kind], kind === "bytes" ? PRIMITIVE : contents);
  if (kind === "Map" || kind === "Set") machine.identify(contents, "compared");
  if (kind === "iterator" || kind === "lazy iterator") machine.link(result, FIELDS.captures, gathered.receiver);
  return unionOf([result, gathered.shared]);
}

function mayLackArgument(machine: Machine, { args, spreadAt }: Invocation): boolean {
  if (args.length === 0 || spreadAt === 0) return true;
  const kinds = ts.isNewExpression(machine.step.node) ? [] : machine.project.types.kindsOf(args[0].type());
  if (kinds.includes("any") && args[0].value.size > 0) machine.doubt("coercion", PRIMITIVE);
  return kinds.includes("nullish");
}

/** Whether the arguments show that the call does far less than its row says. */
function isTrifle(machine: Machine, { name, row }: Builtin, { receiver, args }: Invocation): boolean {
  const { types, variables } = machine.project;
  if (name === "Date.new") return args.length === 1 && !types.kindsOf(args[0].type()).some((k) => /string|any/.test(k));
  if (row.scans === undefined) return false;
  const scanned = row.scans === "this" ? receiver : args.at(0);
  if (!scanned) return true;
  const list = scanned.node && variables.trace(scanned.node);
  const isShort = !!list && ts.isArrayLiteralExpression(list) && list.elements.length <= MAX_SHORT_LIST;
  return isShort && list === scanned.node && !list.elements.some(ts.isSpreadElement) && !row.gives && !row.self;
}

const MAX_SHORT_LIST = 8;
