// What a built-in does with its receiver and its arguments, before it builds a result.
import ts from "typescript";
import { merge } from "../../calls/members";
import { type Row, useOf } from "../../models/builtins/row";
import { type Builtin, storageOf } from "../../models/builtins/table";
import { FIELDS, LAST_INDEX, property } from "../../models/fields";
import { PRIMITIVE, unionOf, type Value } from "../abstract-objects";
import { flagsOf, natureOfRegex, without } from "../regexes";
import { type Invocation, runTargets } from "./calls";
import { keep, membersOf, readDate } from "./library-inputs";
import type { Machine, Operand } from "./machine";
import { readKeys } from "./properties";
import { byType, coerce, copyProperties, elementsOf, forEachType, iterate, serialise, useUp } from "./protocols";

export interface Gathered {
  readonly receiver: Value;
  /** The items in the receiver. */
  readonly held: Value;
  /** The items from the arguments. */
  readonly added: Value;
  /** The buffers whose memory the result uses. */
  readonly shared: Value;
  /** The argument that is written, and is the result. */
  readonly changed?: Value;
}

export function gather(machine: Machine, builtin: Builtin, invocation: Invocation): Gathered {
  const { row, owner } = builtin;
  const collection = useOf(row, 0) === "collection" ? invocation.args.at(0) : undefined;
  const receiver = builtin.name.includes("#") ? invocation.receiver : collection;
  const held = collection
    ? membersOf(machine, collection)
    : receiver
      ? useReceiver(machine, builtin, receiver, invocation)
      : PRIMITIVE;
  for (const field of row.settings ? [FIELDS.settings, ...row.settings.map(property)] : [])
    machine.read(new Set([machine.heap.unknown]), field);
  if (row.self === "run") machine.record({ kind: "opaque", cause: "call" });
  if (row.self === "host") machine.record({ kind: "read", objects: new Set([machine.heap.unknown]), field: "state" });
  const added = unionOf(invocation.args.map((argument, position) => useArgument(machine, row, argument, position)));
  if (row.output && hasFormat(machine, invocation)) for (const argument of invocation.args) coerce(machine, argument);
  if (/^(Map|Set)$/.test(owner)) machine.identify(added, "compared");

  const [first] = invocation.args;
  const isBuffer = (kind: string): boolean => /^(any|object|ArrayBuffer\w*)$/.test(kind);
  const shares = first && useOf(row, 0) === "bytes";
  return {
    receiver: receiver?.value ?? PRIMITIVE,
    held,
    added,
    shared: shares ? byType(machine, first, (kind) => (isBuffer(kind) ? first.value : PRIMITIVE)) : PRIMITIVE,
    ...(first && useOf(row, 0) === "changed" && { changed: first.value }),
  };
}

function hasFormat({ project }: Machine, { args: [first] }: Invocation): boolean {
  const format = first?.node && project.variables.trace(first.node);
  if (!format) return false;
  const parts = ts.isTemplateExpression(format)
    ? [format.head, ...format.templateSpans.map(({ literal }) => literal)]
    : [format].filter(ts.isStringLiteralLike);
  return parts.some(({ text }) => /%[sdif]/.test(text));
}

function useReceiver(machine: Machine, { row, owner }: Builtin, receiver: Operand, { args }: Invocation): Value {
  const { value } = receiver;
  if (row.calls) runOverrides(machine, receiver, row.calls);
  if (row.self === "own keys") return readKeys(machine, receiver);
  if (row.self === "match") match(machine, receiver, "from last index");
  if (row.self === "use up") {
    useUp(machine, value);
    // The helpers of any other iterator pull from a generator or a callback.
    const lazy = byType(machine, receiver, (kind) => (kind === "Iterator" ? PRIMITIVE : value));
    if (lazy.size > 0) return machine.runUnknown("iteration", lazy);
  }
  const storage = storageOf(owner);
  if (!storage) return PRIMITIVE;
  const held = machine.load(value, storage);
  return byType(machine, receiver, (kind, type) => {
    const elements = kind === "Map" || kind === "WeakMap" ? machine.untyped(held) : elementsOf(machine, held, type);
    const isCompared = row.each === "two items" && args.length > 0;
    if (row.self?.startsWith("coerce") && !isCompared) coerce(machine, elements);
    // The copy of a subclass's instance is made by that subclass's constructor.
    const isCopied = row.gives === "array" || row.gives === "bytes";
    if (isCopied && machine.project.types.isSubclassOfBuiltIn(type)) machine.runUnknown("call", value);
    // On a value of unknown type, an array's method may be a string's or a typed array's.
    if (kind === "any") machine.read(value, FIELDS.anything);
    return elements.value;
  });
}

/** Gives the items that the argument adds. */
function useArgument(machine: Machine, row: Row, argument: Operand, position: number): Value {
  const { value } = argument;
  const use = useOf(row, position);
  // `matchAll` goes on from `lastIndex`, which any `replace` may reset unless the pattern is made on the spot.
  const isResumed =
    row.gives === "iterator" && [...value].some((obj) => obj.kind === "path" || obj.node !== argument.node);
  if (use === "pattern") match(machine, argument, isResumed ? "from last index" : "from the start");
  if (value.size === 0) return PRIMITIVE;
  switch (use) {
    case "added":
      return value;
    case "flattened":
      return byType(machine, argument, (kind, type) => {
        const elements = elementsOf(machine, machine.load(value, FIELDS.elements), type).value;
        return kind === "Array" ? elements : unionOf([elements, value]);
      });
    case "iterated":
      return iterate(machine, argument);
    case "pairs":
      return takePairs(machine, row, argument);
    case "properties":
      return copyProperties(machine, argument);
    case "keys":
      return readKeys(machine, argument);
    case "bytes":
      iterate(machine, argument);
      break;
    case "coerced":
      coerce(machine, argument);
      break;
    case "stateless pattern":
      coerce(machine, argument);
      runOverrides(machine, argument, MATCHERS);
      break;
    case "compared":
      machine.identify(value, "compared");
      break;
    case "serialised":
      serialise(machine, argument);
      // A copy has the same sharing between its parts as the original.
      if (row.of === "copies") machine.identify(machine.below(value), "compared");
      break;
    case "traversed":
      serialise(machine, argument);
      return unionOf([value, machine.below(value)]);
    case "date":
      readDate(machine, argument);
      break;
    case "kept":
      return keep(machine, value);
    case "shown":
      machine.readDeeply(value);
      break;
    case "unknown":
      machine.runUnknown("call", value);
      break;
    case "changed":
      forEachType(machine, argument, (kind, type) => {
        if (kind === "any") machine.doubt("accessor", value);
        const setters = machine.project.members.anyAccessorOf(type, "set");
        const args = [machine.untyped(new Set([machine.heap.unknown]))];
        runTargets(machine, setters, { receiver: argument, args }, "accessor");
      });
      break;
    case "ignored":
      // It may be the `this` of a callback.
      if (row.each) machine.release(value, "passed on");
      break;
    case "text":
    case "pattern":
    case "callback":
    case "iteratee":
    case "collection":
      break;
  }
  return PRIMITIVE;
}

/** `replace` and `match` start a global search at the start, and leave `lastIndex` at zero, as it is in a new one. */
function match(machine: Machine, pattern: Operand, start: "from last index" | "from the start"): void {
  const { project } = machine;
  runOverrides(machine, pattern, MATCHERS);
  forEachType(machine, pattern, (kind) => {
    if (kind !== "RegExp") coerce(machine, pattern);
    const nature = natureOfRegex(pattern.node && flagsOf(project, pattern.node));
    if (nature === "stateless regex") return;
    const stateful = without(["stateless regex"], pattern.value);
    machine.read(stateful, LAST_INDEX);
    if (start === "from last index") machine.write(stateful, LAST_INDEX);
    else if (nature !== "global regex") machine.write(without(["global regex"], stateful), LAST_INDEX);
  });
}

/** A built-in leaves the work to a pattern that has its own method for it. */
const MATCHERS = ["exec", "flags", "@match", "@matchAll", "@replace", "@search", "@split"];

/** The built-in calls these methods of `object`. Its row does not say with what, so the project's own are unknown code. */
function runOverrides(machine: Machine, object: Operand, names: readonly string[]): void {
  forEachType(machine, object, (kind, type) => {
    if (kind === "any") return;
    const { routines, isOpen } = merge(names.map((name) => machine.project.members.methodsOf(type, name)));
    if (isOpen || routines.length > 0) machine.runUnknown("call", object.value);
  });
}

/** Gives the keys and values of a list of pairs. */
function takePairs(machine: Machine, { gives }: Row, list: Operand): Value {
  const { types } = machine.project;
  const pairs = iterate(machine, list);
  const parts = machine.load(pairs, FIELDS.elements);
  forEachType(machine, list, (listKind, listType) => {
    const useKey = (type: ts.Type): void => {
      if (gives === "record") coerce(machine, { value: parts, type: () => type });
    };
    if (listKind === "Map") return useKey(types.argumentsOf(listType).at(0) ?? types.any);
    forEachType(machine, elementsOf(machine, pairs, listType), (kind, type) => {
      if (kind === "object") machine.doubt("accessor", pairs);
      useKey(types.propertyOf(type, "0") ? types.typeOfProperty(type, "0") : types.elementOf(type));
    });
  });
  return parts;
}
