import ts from "typescript";
import { isPrototype, isPrototypeAccess } from "../../index/patches";
import { isLayoutProperty } from "../../models/builtins/document";
import { isHostLibrary, isLibrary, storageOf } from "../../models/builtins/table";
import { type Field, FIELDS, LENGTH, property, SIZE } from "../../models/fields";
import { nameOfAccess, nameOfKey } from "../../syntax/access";
import { PRIMITIVE, unionOf, type Value } from "../abstract-objects";
import { runTargets } from "./calls";
import type { Machine, Operand } from "./machine";
import { byType, coerce, forEachType } from "./protocols";

/** A property's name, or the expression that computes it. */
export type Key = string | ts.Expression;

export function keyOf(node: ts.AccessExpression): Key {
  return nameOfAccess(node) ?? (node as ts.ElementAccessExpression).argumentExpression;
}

export function getProperty(machine: Machine, object: Operand, key: Key): Value {
  const { value } = object;
  if (typeof key !== "string") coerce(machine, machine.operand(key));
  return byType(machine, object, (kind, type) => {
    const field = fieldOf(machine, type, key);
    const declaration = libraryDeclarationOf(machine, type, key);
    if (key === "lastIndex" && /^(RegExp|any)$/.test(kind)) machine.record({ kind: "varies" });
    if (kind === "any") machine.doubt("accessor", value);
    if (kind === "RegExpConstructor" && key !== "prototype") machine.record({ kind: "varies" });
    const getters = machine.project.members.accessorsReachedBy(key, type, "get");
    const got = runTargets(machine, getters, { receiver: object, args: [] }, "accessor");

    const storage = storageOf(kind);
    if (declaration && storage && kind !== "Array") {
      const isCount = (field === LENGTH || field === SIZE) && storage !== FIELDS.state;
      machine.read(value, isCount ? field : storage);
      // A view's `buffer` and a URL's `searchParams` are the same memory as their owner.
      return unionOf([got, value]);
    }
    if (typeof key === "string" && isLayoutProperty(key) && (declaration || kind === "any"))
      machine.record({ kind: "external", resource: "document", access: "read", ending: "" });
    if (declaration && isHostLibrary(declaration)) machine.doubt("host", value);
    else if (declaration && kind !== "Array" && isReadonly(declaration)) return machine.peek(value, field);
    const hidden = [loadInherited(machine, type, key), loadStructural(machine, value, type, key)];
    return unionOf([got, machine.load(value, field), ...hidden]);
  });
}

/** What the key gives if it names a member of a built-in, which `type` does not show. */
function loadStructural(machine: Machine, objects: Value, type: ts.Type, key: Key): Value {
  const structuralBuiltins = machine.project.structuralBuiltins.of(type, key);
  if (structuralBuiltins.some(({ storage }) => storage === FIELDS.state)) machine.read(objects, FIELDS.state);
  return structuralBuiltins.some(({ view }) => view && (key === view || typeof key !== "string")) ? objects : PRIMITIVE;
}

/** A new object shares its class and its prototype with all others. */
function loadInherited(machine: Machine, type: ts.Type, key: Key): Value {
  if (typeof key !== "string") return PRIMITIVE;
  const shared = new Set([machine.heap.unknown]);
  if (key === "constructor" || key === "__proto__") return shared;
  const symbol = machine.project.types.propertyOf(type, key);
  const isData = symbol && !(symbol.flags & ts.SymbolFlags.Method) && symbol.declarations?.some(isPrototypeAccess);
  return isData ? machine.load(shared, property(key)) : PRIMITIVE;
}

export function setProperty(machine: Machine, object: Operand, key: Key, content: Operand): void {
  const { value } = object;
  if (typeof key !== "string") coerce(machine, machine.operand(key));
  // It shows through in every object that inherits from it, new ones too.
  if (object.node && isPrototype(object.node)) machine.runUnknown("unsupported", value);
  forEachType(machine, object, (kind, type) => {
    const field = fieldOf(machine, type, key);
    const declaration = libraryDeclarationOf(machine, type, key);
    if (kind === "any") machine.doubt("accessor", value);
    if (field === FIELDS.bytes || (field === LENGTH && kind === "Array")) coerce(machine, content);
    if (declaration && isHostLibrary(declaration)) machine.doubt("host", value);
    const setters = machine.project.members.accessorsReachedBy(key, type, "set");
    runTargets(machine, setters, { receiver: object, args: [content] }, "accessor");

    machine.write(value, key === "__proto__" ? FIELDS.anything : field, content.value);
    const storage = storageOf(kind);
    if (storage && declaration) machine.write(value, storage);
    if (field === FIELDS.elements) machine.write(value, LENGTH);
    for (const builtin of machine.project.structuralBuiltins.of(type, key)) machine.write(value, builtin.storage);
    if (field.startsWith(".") && !isAlwaysPresent(machine, value, type, key)) machine.write(value, FIELDS.shape);
  });
}

export function deleteProperty(machine: Machine, object: Operand, key: Key): void {
  if (typeof key !== "string") coerce(machine, machine.operand(key));
  forEachType(machine, object, (_, type) => {
    machine.write(object.value, fieldOf(machine, type, key));
    machine.write(object.value, FIELDS.shape);
  });
}

/** Looks at which properties it has. */
export function readKeys(machine: Machine, object: Operand): Value {
  const { types } = machine.project;
  forEachType(machine, object, (kind, type) => {
    machine.read(object.value, FIELDS.shape);
    const isRecord = kind === "object" && (types.entryOf(type) ?? types.any) !== types.any;
    if (kind !== "TypedArray" && !isRecord) machine.read(object.value, FIELDS.elements);
  });
  return PRIMITIVE;
}

function fieldOf({ project: { types } }: Machine, type: ts.Type, key: Key): Field {
  const kind = types.kindOf(type);
  const isIndex = typeof key === "string" ? /^-?\d/.test(key) : types.isOnly(key, "number");
  if (isIndex && (kind === "Array" || kind === "TypedArray")) return kind === "Array" ? FIELDS.elements : FIELDS.bytes;
  if (typeof key === "string" && !isIndex) return property(key);
  // What is indexed by number may be an array behind an interface, and so may a `Record<string, any>`.
  return kind === "object" && !isIndex && types.entryOf(type) !== types.any ? FIELDS.named : FIELDS.anything;
}

function libraryDeclarationOf(machine: Machine, type: ts.Type, key: Key): ts.Declaration | undefined {
  return typeof key === "string"
    ? machine.project.types.propertyOf(type, key)?.declarations?.find(isLibrary)
    : undefined;
}

function isReadonly(declaration: ts.Declaration): boolean {
  const isConstant = (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly) !== 0;
  const owner = ts.isInterfaceDeclaration(declaration.parent) ? declaration.parent.name.text : "";
  return isConstant && /^(Math|\w+Constructor)$/.test(owner);
}

/** A class may declare a field that it makes only later, and `{} as T` lacks all that `T` declares. */
function isAlwaysPresent(machine: Machine, objects: Value, type: ts.Type, key: Key): boolean {
  const lacksKey = (node: ts.Node): boolean =>
    ts.isObjectLiteralExpression(node) && !node.properties.some(({ name }) => name && nameOfKey(name) === key);
  if ([...objects].some((obj) => obj.kind === "site" && lacksKey(obj.node))) return false;
  const symbol = typeof key === "string" ? machine.project.types.propertyOf(type, key) : undefined;
  if (!symbol?.valueDeclaration || symbol.flags & (ts.SymbolFlags.Optional | ts.SymbolFlags.Method)) return false;
  const declaration = symbol.valueDeclaration;
  return ts.isPropertyDeclaration(declaration) ? !!declaration.initializer : !ts.isExpression(declaration);
}
