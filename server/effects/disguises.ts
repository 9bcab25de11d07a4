// A built-in object can stand behind a plain type that names some of its members, and those are no plain data.
import ts from "typescript";
import { nameOfProperty } from "../flow/access";
import { storageOf } from "./builtins/table";
import { type Field, FIELDS } from "./fields";
import type { Types } from "./types";

interface Disguise {
  readonly prototype: object;
  /** The members that show its `storage`. */
  readonly members: readonly string[];
  readonly storage: Field;
  /** The member that is the same memory as its owner. */
  readonly view?: string;
}

const DISGUISES: readonly Disguise[] = [
  { prototype: Array.prototype, members: ["length"], storage: FIELDS.elements },
  { prototype: URL.prototype, members: Object.keys(URL.prototype), storage: FIELDS.state, view: "searchParams" },
  { prototype: URLSearchParams.prototype, members: ["size"], storage: FIELDS.state },
  { prototype: Uint8Array.prototype, members: ["buffer"], storage: FIELDS.bytes, view: "buffer" },
  { prototype: DataView.prototype, members: ["buffer"], storage: FIELDS.bytes, view: "buffer" },
];

/** Those that a `type` may be when it is used under `key`, which is a name or the expression that computes it. */
export function disguisesOf(types: Types, type: ts.Type, key: string | ts.Expression): Disguise[] {
  const mayName = (members: readonly string[]): boolean =>
    typeof key === "string" ? members.includes(key) : members.some((name) => types.propertyOf(type, name));
  const mayBe = ({ prototype, storage }: Disguise): boolean =>
    storageOf(types.kindOf(type)) === storage || isMetBy(type, prototype);
  if (typeof key !== "string" && !types.kindsOf(types.of(key)).includes("string")) return [];
  return DISGUISES.filter((disguise) => mayName(disguise.members) && mayBe(disguise));
}

const CLASSES = { Array, TypedArray: Uint8Array, Map, Set, String, Date, RegExp, URLSearchParams };

/** The built-in classes that have all the members of `type`. */
export function classesPassingFor(type: ts.Type): string[] {
  return Object.entries(CLASSES).flatMap(([name, { prototype }]) => (isMetBy(type, prototype) ? name : []));
}

function isMetBy(type: ts.Type, prototype: object): boolean {
  return type.getProperties().every((member) => member.name in prototype || !isRequired(member));
}

function isRequired(member: ts.Symbol): boolean {
  return !(member.flags & ts.SymbolFlags.Optional) && !nameOfProperty(member).startsWith("@");
}
