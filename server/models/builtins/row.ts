import type ts from "typescript";
import type { Payoff } from "../../../shared/payoff";

/**
 * What a built-in, or a function of a library, does. An empty row is a cheap function of primitives that cannot fail.
 *
 * A call gathers *items*: what the receiver holds, and what the uses of its arguments add. A write puts the added ones
 * into the receiver, and the result is made of them.
 */
export interface Row {
  /** What it does with the contents of its receiver, besides reading them. */
  readonly self?: "write" | "coerce" | "coerce and write" | "use up" | "match" | "own keys" | "host" | "run";
  /** What it does with each argument. The last goes for all that follow. Without any, all are coerced. */
  readonly args?: readonly Use[];
  /** The methods of its receiver that it calls, and that a subclass may override. */
  readonly calls?: readonly string[];
  /** What the callback is given. */
  readonly each?: "item" | "entry" | "two items" | "total and item" | "key and item" | "match";
  /** What it does with what the callback gives for each item or, without a callback, with the items. */
  readonly keys?: "coerced" | "compared";
  /** A primitive, if absent. */
  readonly gives?: Result;
  /** What the result is made of, if not the items. */
  readonly of?: "primitives" | "results" | "flat results" | "pairs" | "groups" | "copies" | "all below";
  /** Whether it may throw on arguments of the declared types. A function tells for literal arguments, by throwing. */
  readonly throws?: true | ((...literals: never[]) => unknown);
  /** `without arguments`: as `new Date()`. */
  readonly varies?: true | "without arguments";
  readonly output?: true;
  /** What it uses outside the program. A single `file` is the one that its first argument names. */
  readonly external?:
    "reads file" | "reads files" | "writes file" | "writes files" | "reads document" | "writes document";
  /** It reads its library's configuration, to which these properties belong. */
  readonly settings?: readonly string[];
  /** Whether it gives a promise of its result. */
  readonly isAsync?: true;
  /** The class of its result, if a library has rows for that. */
  readonly instanceOf?: string;
  /** For a function that does different things: the row for a call that is written so, if there is one. */
  readonly overload?: (args: readonly ts.Expression[]) => Row | undefined;
  /** Low, if absent. */
  readonly cost?: Payoff;
  /** The collection that its time is proportional to. */
  readonly scans?: "this" | 0;
}

export type Use =
  | "coerced"
  /** A string. It throws on anything else. */
  | "text"
  | "ignored"
  /** By identity. */
  | "compared"
  /** Becomes an item. */
  | "added"
  /** Its elements become items if it is an array, and else it does. */
  | "flattened"
  /** Its elements become items. */
  | "iterated"
  /** The parts of its elements become items. */
  | "pairs"
  /** A length, a list of numbers to copy, or a buffer to share. */
  | "bytes"
  /** Its property names are read. */
  | "keys"
  /** Its own properties are read, and become items. */
  | "properties"
  /** All that it holds is read, through accessors and `toJSON`. */
  | "serialised"
  /** All that it holds is read, without running its code. */
  | "shown"
  /** A string, or a regular expression whose `lastIndex` may count. */
  | "pattern"
  /** The same, but its `lastIndex` is neither used nor changed. */
  | "stateless pattern"
  | "callback"
  /** A callback, or one of lodash's shorthands for one: a key, a path or an object to match. */
  | "iteratee"
  /** An array or a record. As the first argument, it takes the receiver's place. */
  | "collection"
  /** As `serialised`, and all that it holds becomes items. */
  | "traversed"
  /** A date, or options that hold some. It is read without running its code. */
  | "date"
  /** All that it holds is read, now or later, and its functions may run later. */
  | "kept"
  /** Anything may happen to what it holds. */
  | "unknown"
  /** Its properties are written, and it is the result. */
  | "changed";

export type Result =
  | "this"
  /** One of the things that `of` names. */
  | "item"
  /** A new typed array on the receiver's memory. */
  | "view"
  /** An object that was there before, and that other code may hold. */
  | "existing"
  /** What unknown code returns. */
  | "foreign"
  | FreshResult;

/** `opaque` objects have only hidden state. A `lazy iterator` runs the callback as it is used up. */
export type FreshResult = "array" | "Map" | "Set" | "bytes" | "record" | "iterator" | "lazy iterator" | "opaque";

/** Rows by name. A key may list several names, with spaces between them. */
export type Rows = Readonly<Record<string, Row>>;

export const TEXT = { cost: "medium" } as const satisfies Row;
export const LOCALISED = { args: ["serialised"], throws: true, cost: "high" } as const satisfies Row;

export function useOf(row: Row, position: number): Use {
  return row.args?.[Math.min(position, row.args.length - 1)] ?? "coerced";
}

export function takesCallback(row: Row, position: number): boolean {
  return useOf(row, position) === "callback" || useOf(row, position) === "iteratee";
}
