import ts from "typescript";
import { type Field, FIELDS } from "../fields";
import { COLLECTIONS } from "./collections";
import { DOCUMENT, DOCUMENT_METHOD } from "./document";
import type { Row, Rows } from "./row";
import { SCALARS } from "./scalars";
import { SERVICES } from "./services";

export interface Builtin {
  /** `Array#map` for a method, `Array.from` for a static one, `Array.new` for a constructor, `isNaN` for a function. */
  readonly name: string;
  /** The class, as in `Array`. */
  readonly owner: string;
  readonly row: Row;
}

export const BUILTINS = tableOf({ ...COLLECTIONS, ...SCALARS, ...SERVICES, ...DOCUMENT });

export function tableOf(rowsByPrefix: Readonly<Record<string, Rows>>): ReadonlyMap<string, Builtin> {
  return new Map(
    Object.entries(rowsByPrefix).flatMap(([prefix, rows]) =>
      Object.entries(rows).flatMap(([members, row]) =>
        members
          .split(" ")
          .map((member) => [prefix + member, { name: prefix + member, owner: prefix.slice(0, -1), row }]),
      ),
    ),
  );
}

/** The library declares one class under many names. */
const CLASS_NAMES: readonly [RegExp, string][] = [
  [/^(ReadonlyArray|ConcatArray|RegExp(Match|Exec)Array|TemplateStringsArray)$/, "Array"],
  [/^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/, "TypedArray"],
  [/^(Array|Map|Set|String|RegExpString)Iterator$|^Segments$/, "Iterator"],
  [/^IteratorObject$/, "LazyIterator"],
  [/^Readonly(Map|Set)$/, "$1"],
  [/^(Type|Range|Syntax)Error$/, "Error"],
  [/^SharedArrayBuffer$/, "ArrayBuffer"],
];

export function classNamed(declared: string): string {
  const entry = CLASS_NAMES.find(([pattern]) => pattern.test(declared));
  return entry ? declared.replace(...entry) : declared;
}

const STORAGE: Readonly<Record<string, Field>> = {
  Array: FIELDS.elements,
  TypedArray: FIELDS.bytes,
  DataView: FIELDS.bytes,
  ArrayBuffer: FIELDS.bytes,
  Map: FIELDS.entries,
  WeakMap: FIELDS.entries,
  Set: FIELDS.members,
  WeakSet: FIELDS.members,
  Iterator: FIELDS.elements,
  Date: FIELDS.state,
  RegExp: FIELDS.state,
  URL: FIELDS.state,
  URLSearchParams: FIELDS.state,
};

/** Where an instance keeps what can change. Absent for those that never do. */
export function storageOf(className: string): Field | undefined {
  return Object.hasOwn(STORAGE, className) ? STORAGE[className] : undefined;
}

/** Whether the declaration is one of the language's, the web's or Node's own. */
export function isLibrary(declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  return file.isDeclarationFile && /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\//.test(file.fileName);
}

/** Whether the host environment declares it, and not the language. */
export function isHostLibrary(declaration: ts.Node): boolean {
  return isLibrary(declaration) && !/\/lib\.(es|decorators)[\w.]*\.d\.ts$/.test(declaration.getSourceFile().fileName);
}

/** The built-in that is called, or constructed, through the name that `declaration` declares. */
export function builtinDeclaredBy(declaration: ts.Declaration, isNew: boolean): Builtin | undefined {
  const name = ts.getNameOfDeclaration(declaration);
  if (!isLibrary(declaration) || !name || !ts.isIdentifier(name)) return undefined;
  if (isNew) return BUILTINS.get(`${classNamed(name.text)}.new`);
  const prefix = prefixOf(declaration);
  return prefix === ""
    ? (BUILTINS.get(name.text) ?? BUILTINS.get(`${name.text}.call`))
    : BUILTINS.get(prefix + name.text);
}

function prefixOf(declaration: ts.Declaration): string {
  const { parent } = declaration;
  if (ts.isTypeLiteralNode(parent) && ts.isVariableDeclaration(parent.parent))
    return `${parent.parent.name.getText()}.`;
  if (!ts.isInterfaceDeclaration(parent) && !ts.isClassDeclaration(parent)) {
    const module = ts.findAncestor(declaration, ts.isModuleDeclaration);
    return !module || module.flags & ts.NodeFlags.GlobalAugmentation ? "" : `${module.name.text}.`;
  }
  const declared = parent.name?.text ?? "";
  const owner = classNamed(declared.replace(/Constructor$/, "")).replace(/^(Weak(?=Map|Set)|Lazy)/, "");
  const isStatic =
    declared.endsWith("Constructor") || ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Static;
  return owner + (isStatic ? "." : "#");
}

const GUESSED_OWNERS = ["Array", "String", "RegExp", "Set", "Map", "Number", "Date", "Object"];
const TOO_COMMON = /^(toString|valueOf|toJSON|at|with|search|normalize|union)$/;

/** What a method of this name most likely is, on a value of unknown type. */
export function builtinGuessedFor(member: string): Builtin | undefined {
  if (TOO_COMMON.test(member)) return undefined;
  const owners = DOCUMENT_METHOD.test(member) ? ["ParentNode", "Document", "Element"] : GUESSED_OWNERS;
  return owners.map((owner) => BUILTINS.get(`${owner}#${member}`)).find((builtin) => builtin);
}
