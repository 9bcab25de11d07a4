// The ways in which the language itself looks into an object, and may run the object's code.
import type ts from "typescript";
import { merge } from "../../calls/members";
import { ACCESSORS } from "../../index/accessor-keys";
import { storageOf } from "../../models/builtins/table";
import { FIELDS } from "../../models/fields";
import { isPrimitiveKind, type Kind } from "../../types/types";
import { PRIMITIVE, unionOf, type Value } from "../abstract-objects";
import { runTargets } from "./calls";
import type { Machine, Operand } from "./machine";

/** Joins what `use` gives for each kind of object that `operand` may be. */
export function byType(machine: Machine, operand: Operand, use: (kind: Kind, type: ts.Type) => Value): Value {
  if (operand.value.size === 0) return PRIMITIVE;
  const { types } = machine.project;
  const results = types.alternativesOf(operand.type()).map((type) => {
    const kind = types.kindOf(type);
    return isPrimitiveKind(kind) ? PRIMITIVE : use(kind, type);
  });
  return unionOf(results);
}

export function forEachType(machine: Machine, operand: Operand, use: (kind: Kind, type: ts.Type) => void): void {
  byType(machine, operand, (kind, type) => {
    use(kind, type);
    return PRIMITIVE;
  });
}

/** What a collection holds, with its type. */
export function elementsOf(machine: Machine, value: Value, type: ts.Type): Operand {
  const { types } = machine.project;
  const element = types.elementOf(type);
  return { value: types.isPrimitive(element) ? PRIMITIVE : value, type: () => element };
}

/** Turns it into a primitive. */
export function coerce(machine: Machine, operand: Operand, seen = new Set<ts.Type>()): void {
  const { value } = operand;
  forEachType(machine, operand, (kind, type) => {
    if (seen.has(type)) return;
    seen.add(type);
    const { members, types } = machine.project;
    const names = ["@toPrimitive", "valueOf", "toString", ...(/Array$/.test(kind) ? ["join"] : [])];
    const isError = !!types.propertyOf(type, "stack");
    const shown = ["@toStringTag", ...(kind === "RegExp" ? ["source", "flags"] : isError ? ["name", "message"] : [])];
    const code = [
      ...names.map((name) => members.methodsOf(type, name)),
      ...shown.map((name) => members.accessorsOf(type, name, "get")),
    ];
    if (kind !== "any") runTargets(machine, merge(code), { receiver: operand, args: [] }, "coercion");
    if (kind === "function") return;
    if (kind === "Array") return coerce(machine, elementsOf(machine, machine.load(value, FIELDS.elements), type), seen);
    const storage = storageOf(kind);
    if (storage) return machine.read(value, storage);
    machine.readDeeply(value);
    if (kind !== "object") machine.doubt("coercion", value);
  });
}

/** Walks through it as `for…of` and spreading do, and gives the elements. */
export function iterate(machine: Machine, operand: Operand): Value {
  const { value } = operand;
  const { members, types } = machine.project;
  return byType(machine, operand, (kind, type) => {
    if (kind === "any") {
      machine.doubt("iteration", value);
      return machine.load(value, FIELDS.anything);
    }
    const own = members.methodsOf(type, "@iterator");
    const storage = storageOf(kind);
    if (own.routines.length > 0 || !storage || storage === FIELDS.state) {
      const isIterator = types.propertyOf(type, "next") !== undefined;
      const isIterable = ["@iterator", "@asyncIterator"].some((name) => types.propertyOf(type, name));
      if (!isIterator && !isIterable) return elementsOfArrayLike(machine, operand, type);
      if (isIterator) machine.write(value, FIELDS.state);
      runTargets(machine, own, { receiver: operand, args: [] }, "iteration");
      return machine.runUnknown("iteration", value);
    }
    if (kind === "Iterator") useUp(machine, value);
    const held = machine.load(value, storage);
    if (kind === "Map") return machine.create(FIELDS.elements, held, "part");
    return elementsOf(machine, held, type).value;
  });
}

function elementsOfArrayLike(machine: Machine, operand: Operand, type: ts.Type): Value {
  const getters = ["length", ACCESSORS.byIndex].map((name) => machine.project.members.accessorsOf(type, name, "get"));
  const got = runTargets(machine, merge(getters), { receiver: operand, args: [] }, "accessor");
  return unionOf([got, machine.load(operand.value, FIELDS.anything)]);
}

/** Advances iterators, which read what they walk only now. */
export function useUp(machine: Machine, iterators: Value): void {
  machine.write(iterators, FIELDS.state);
  machine.read(machine.peek(iterators, FIELDS.captures), FIELDS.anything);
}

/** Reads its own properties as object spread does, and gives their values. */
export function copyProperties(machine: Machine, operand: Operand): Value {
  const { members, types } = machine.project;
  return byType(machine, operand, (kind, type) => {
    if (kind === "any") machine.doubt("accessor", operand.value);
    const field = kind === "object" ? FIELDS.named : FIELDS.anything;
    const got = runTargets(machine, members.anyAccessorOf(type, "get"), { receiver: operand, args: [] }, "accessor");
    const held = machine.load(operand.value, field);
    const contents = types.contentsOf(type);
    const isFlat = contents.length > 0 && contents.every((content) => types.isPrimitive(content));
    // A value may have more properties than its type names, unless an index signature speaks for all.
    return isFlat && (kind !== "object" || types.entryOf(type)) ? PRIMITIVE : unionOf([got, held]);
  });
}

/** Past this many types, what a value holds is as good as unknown. */
const MAX_SERIALISED_TYPES = 64;

/** Reads all that it holds, through accessors and `toJSON`. */
export function serialise(machine: Machine, operand: Operand): void {
  if (operand.value.size === 0) return;
  const { members, types } = machine.project;
  const all = machine.untyped(unionOf([operand.value, machine.below(operand.value)]));
  machine.read(all.value, FIELDS.anything);
  const pending = new Set(types.alternativesOf(operand.type()));
  for (const type of pending) {
    const kind = types.kindOf(type);
    if (kind === "any" || pending.size > MAX_SERIALISED_TYPES) return machine.doubt("accessor", operand.value);
    if (isPrimitiveKind(kind)) continue;
    // Some of the built-ins that take a record take a sequence instead.
    if (/Iter|Generator/.test(kind)) machine.doubt("iteration", operand.value);
    const names = kind === "Date" ? ["toJSON", "toISOString"] : ["toJSON"];
    const methods = merge(names.map((name) => members.methodsOf(type, name)));
    const code = merge([members.anyAccessorOf(type, "get"), methods]);
    machine.readDeeply(runTargets(machine, code, { receiver: all, args: [] }, "accessor"));
    const contents = [...types.contentsOf(type), ...methods.routines.flatMap((routine) => types.resultsOf(routine))];
    for (const content of contents) for (const part of types.alternativesOf(content)) pending.add(part);
  }
}
