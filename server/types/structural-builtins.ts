// A built-in object can stand behind a plain type that names some of its members, and those are no plain data.
import ts from "typescript";
import { storageOf } from "../models/builtins/table";
import { type Field, FIELDS } from "../models/fields";
import { nameOfProperty } from "../syntax/access";
import type { Types } from "./types";

export interface StructuralBuiltin {
  readonly storage: Field;
  /** The member that is the same memory as its owner. */
  readonly view?: string;
}

interface Row extends StructuralBuiltin {
  readonly prototype: object;
  /** The members that show its `storage`. */
  readonly members: readonly string[];
}

const STRUCTURAL_BUILTINS: readonly Row[] = [
  { prototype: Array.prototype, members: ["length"], storage: FIELDS.elements },
  { prototype: URL.prototype, members: Object.keys(URL.prototype), storage: FIELDS.state, view: "searchParams" },
  { prototype: URLSearchParams.prototype, members: ["size"], storage: FIELDS.state },
  { prototype: Uint8Array.prototype, members: ["buffer"], storage: FIELDS.bytes, view: "buffer" },
  { prototype: DataView.prototype, members: ["buffer"], storage: FIELDS.bytes, view: "buffer" },
];

export class StructuralBuiltins {
  constructor(private readonly types: Types) {}

  /** Those that a `type` may be when it is used under `key`, which is a name or the expression that computes it. */
  of(type: ts.Type, key: string | ts.Expression): StructuralBuiltin[] {
    const { types } = this;
    const mayName = (members: readonly string[]): boolean =>
      typeof key === "string" ? members.includes(key) : members.some((name) => types.propertyOf(type, name));
    const mayBe = ({ prototype, storage }: Row): boolean =>
      storageOf(types.kindOf(type)) === storage || isMetBy(type, prototype);
    if (typeof key !== "string" && !types.kindsOf(types.of(key)).includes("string")) return [];
    return STRUCTURAL_BUILTINS.filter((row) => mayName(row.members) && mayBe(row)).map(({ storage, view }) => ({
      storage,
      view,
    }));
  }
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
