// Receivers and arguments with which each built-in of the table can be called. Every call makes new ones.
import { PassThrough } from "node:stream";
import { type Use, useOf } from "../../server/models/builtins/row";
import type { Builtin } from "../../server/models/builtins/table";

export const item = (n: number) => ({ n, inner: { n } });
export const list = () => [item(2), item(1), item(3)];

const RECEIVERS: Record<string, () => unknown> = {
  Array: list,
  TypedArray: () => new Uint8Array([2, 1, 3]),
  DataView: () => new DataView(new Uint8Array(16).fill(7).buffer),
  Map: () => new Map([[1, item(1)]]),
  Set: () => new Set([1, item(1)]),
  Iterator: () => list().values(),
  Object: () => item(1),
  Math: () => Math,
  JSON: () => JSON,
  Boolean: () => true,
  Number: () => 12.5,
  BigInt: () => 12n,
  String: () => " a1b,A2 ",
  RegExp: () => /a(\d)/,
  Date: () => new Date(1e12),
  Performance: () => performance,
  Process: () => ({ cwd: process.cwd, uptime: process.uptime }),
  Crypto: () => crypto,
  URL: () => new URL("https://example.org/?a=1"),
  URLSearchParams: () => new URLSearchParams("b=2&1=1&a=1"),
  TextEncoder: () => new TextEncoder(),
  Console: () => new console.Console(new PassThrough()),
};

export const BY_USE: Record<Use, () => unknown> = {
  coerced: () => 1,
  text: () => "a",
  ignored: () => undefined,
  compared: () => 1,
  added: () => item(9),
  flattened: list,
  iterated: list,
  pairs: () => [[item(1), item(2)]],
  bytes: () => new ArrayBuffer(8),
  keys: () => item(1),
  properties: () => ({ other: item(1) }),
  serialised: () => undefined,
  shown: () => item(1),
  pattern: () => /\d/g,
  "stateless pattern": () => /\d/g,
  callback: () => (first: unknown) => first,
  iteratee: () => (first: { n: number }) => first.n,
  collection: list,
  traversed: () => item(2),
  date: () => new Date(1e12),
  kept: () => 1,
  changed: () => item(1),
};

/** For those that the plain samples would not reach, or would make throw. */
const ARGUMENTS: [RegExp, () => unknown[]][] = [
  [/#(sort|toSorted)$/, () => [(a: { n?: number }, b: { n?: number }) => Number(a.n ?? a) - Number(b.n ?? b)]],
  [/#reduce/, () => [(total: unknown) => total, item(9)]],
  [/#copyWithin$/, () => [0, 1]],
  [/#flatMap$/, () => [(first: unknown) => [first]]],
  [/^TypedArray#set$/, () => [[9]]],
  [/^Map#set$/, () => [item(8), item(9)]],
  [/^Set#(union|inter|diff|symm|is)/, () => [new Set(list())]],
  [/^(Array|TypedArray)\.(new|call)$/, () => [2]],
  [/^DataView\.new$/, () => [new ArrayBuffer(8)]],
  [/^DataView#set/, () => [0, 1]],
  [/^Number#to(String|Precision)$|^BigInt#toString$/, () => [10]],
  [/^BigInt\.as/, () => [8, 300n]],
  [/#normalize$/, () => []],
  [/^String#split$/, () => [","]],
  [/^RegExp\./, () => ["a", "i"]],
  [/^RegExp#/, () => ["a1"]],
  [/^JSON#stringify$|^structuredClone$/, () => [list()]],
  [/^JSON#parse$/, () => ['{"a":{"b":1}}']],
  [/^Crypto#getRandomValues$/, () => [new Uint8Array(16)]],
  [/^TextDecoder\./, () => ["utf-8"]],
  [/^atob$/, () => ["YQ=="]],
  [/^Date#set/, () => [7]],
  [/^Date\.(new|parse)$/, () => ["2020-01-02"]],
  [/^DisplayNames\.new$/, () => ["en", { type: "region" }]],
  [/^DisplayNames#/, () => ["SE"]],
  [/^RelativeTimeFormat#/, () => [1, "day"]],
  [/^ListFormat#/, () => [["a", "b"]]],
  [/^URL\./, () => ["https://example.org/?a=1"]],
  [/^URLSearchParams#(set|append)$/, () => ["a", "9"]],
  [/^URLSearchParams#delete$/, () => ["a"]],
  [/^Console#(dir|table)$/, () => [item(1)]],
];

export interface Call {
  readonly receiver: unknown;
  readonly args: unknown[];
  /** With the sample's own arguments and receiver, unless others are given. */
  readonly run: (args?: unknown[], receiver?: unknown) => unknown;
}

/** Undefined if this version of Node does not have the built-in. The page's are checked with the libraries. */
export function sampleCallOf({ name, owner, row }: Builtin): Call | undefined {
  if (row.external) return undefined;
  const member = name.slice(owner ? owner.length + 1 : 0);
  const count = row.args?.length ?? 2;
  const args =
    ARGUMENTS.find(([pattern]) => pattern.test(name))?.[1]() ??
    Array.from({ length: count }, (_, i) => BY_USE[useOf(row, i)]());
  const holder = name.includes("#") ? receiverOf(owner) : classOf(owner);
  const isConstructor = !name.includes("#") && /^(new|call)$/.test(member);
  const target = isConstructor ? holder : Reflect.get(Object(holder), member);
  if (typeof target !== "function") return undefined;
  const run = (given = args, receiver = holder) =>
    isConstructor && member === "new" ? Reflect.construct(target, given) : Reflect.apply(target, receiver, given);
  return { receiver: name.includes("#") ? holder : undefined, args, run };
}

function classOf(owner: string): unknown {
  const special: Record<string, unknown> = { "": globalThis, TypedArray: Uint8Array };
  return special[owner] ?? Reflect.get(Intl, owner) ?? Reflect.get(globalThis, owner);
}

function receiverOf(owner: string): unknown {
  return (
    RECEIVERS[owner]?.() ??
    Reflect.construct(Reflect.get(Intl, owner), ["en", owner === "DisplayNames" ? { type: "region" } : {}])
  );
}
