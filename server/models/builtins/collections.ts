import type { Row, Rows } from "./row";

const SCAN = { cost: "high", scans: "this" } as const satisfies Row;
const SCAN_ARGUMENT = { cost: "high", scans: 0 } as const satisfies Row;
const EACH = { ...SCAN, args: ["callback", "ignored"], each: "item" } as const satisfies Row;
const FOLD = {
  ...SCAN,
  args: ["callback", "added"],
  each: "total and item",
  gives: "item",
  of: "results",
  throws: true,
} as const satisfies Row;
const SORT = { ...SCAN, args: ["callback"], each: "two items" } as const satisfies Row;
const ITERATORS: Rows = { "keys values": { gives: "iterator" }, entries: { gives: "iterator", of: "pairs" } };

/** What arrays and typed arrays have in common. */
const list = (copy: "array" | "bytes"): Rows => ({
  ...ITERATORS,
  at: { gives: "item" },
  "includes indexOf lastIndexOf": { ...SCAN, args: ["compared", "coerced"] },
  join: { ...SCAN, self: "coerce" },
  toString: { ...SCAN, self: "coerce", calls: ["join"] } satisfies Row,
  "slice toReversed": { ...SCAN, gives: copy },
  with: { ...SCAN, args: ["coerced", "added"], gives: copy, throws: true },
  "reverse copyWithin": { ...SCAN, self: "write", gives: "this" },
  fill: { ...SCAN, self: "write", args: ["added", "coerced"], gives: "this" },
  "forEach every some findIndex findLastIndex": EACH,
  "find findLast": { ...EACH, gives: "item" },
  filter: { ...EACH, gives: copy },
  map: { ...EACH, gives: copy, of: "results" },
  "reduce reduceRight": FOLD,
  sort: { ...SORT, self: "coerce and write", gives: "this" },
  toSorted: { ...SORT, self: "coerce", gives: copy },
});

export const COLLECTIONS: Readonly<Record<string, Rows>> = {
  "Array#": {
    ...list("array"),
    push: { self: "write", args: ["added"] },
    unshift: { self: "write", args: ["added"], scans: "this" },
    "pop shift": { self: "write", gives: "item" },
    splice: { self: "write", args: ["coerced", "coerced", "added"], gives: "array", scans: "this" },
    toSpliced: { ...SCAN, args: ["coerced", "coerced", "added"], gives: "array" },
    concat: { ...SCAN, args: ["flattened"], gives: "array" },
    flat: { ...SCAN, gives: "array", of: "all below" },
    flatMap: { ...EACH, gives: "array", of: "flat results" },
  },
  "Array.": {
    "new call": { args: ["added"], gives: "array", throws: true, cost: "medium" },
    isArray: { args: ["ignored"] },
    of: { args: ["added"], gives: "array" },
    from: { ...SCAN_ARGUMENT, args: ["iterated", "callback", "ignored"], each: "item", gives: "array", of: "results" },
  },
  "TypedArray#": {
    ...list("bytes"),
    set: { self: "write", args: ["iterated", "coerced"], throws: true },
    subarray: { gives: "view" },
  },
  "TypedArray.": {
    new: { args: ["bytes", "coerced"], gives: "bytes", throws: true, cost: "medium" },
    of: { gives: "bytes", cost: "medium" },
    from: {
      ...SCAN_ARGUMENT,
      args: ["iterated", "callback", "ignored"],
      each: "item",
      gives: "bytes",
      of: "primitives",
    },
  },
  "ArrayBuffer.": { new: { gives: "bytes", throws: true, cost: "medium" }, isView: { args: ["ignored"] } },
  "DataView.": { new: { args: ["bytes", "coerced"], gives: "bytes", throws: true, cost: "medium" } },
  "DataView#": {
    "getInt8 getUint8 getInt16 getUint16 getInt32 getUint32 getFloat32 getFloat64": { throws: true },
    "setInt8 setUint8 setInt16 setUint16 setInt32 setUint32 setFloat32 setFloat64": { self: "write", throws: true },
  },
  "Map#": {
    ...ITERATORS,
    get: { args: ["compared"], gives: "item", cost: "medium" },
    has: { args: ["compared"], cost: "medium" },
    set: { self: "write", args: ["added"], gives: "this" },
    "delete clear": { self: "write", args: ["compared"] },
    forEach: { ...EACH, each: "entry" },
  },
  "Map.": {
    new: { ...SCAN_ARGUMENT, args: ["pairs"], gives: "Map" },
    groupBy: { ...SCAN_ARGUMENT, args: ["iterated", "callback"], each: "item", gives: "Map", of: "groups" },
  },
  "Set#": {
    ...ITERATORS,
    has: { args: ["compared"], cost: "medium" },
    add: { self: "write", args: ["added"], gives: "this" },
    "delete clear": { self: "write", args: ["compared"] },
    forEach: { ...EACH, each: "entry" },
    "union intersection difference symmetricDifference": { ...SCAN, args: ["iterated"], gives: "Set" },
    "isSubsetOf isSupersetOf isDisjointFrom": { ...SCAN, args: ["iterated"] },
  },
  "Set.": { new: { ...SCAN_ARGUMENT, args: ["iterated"], gives: "Set" } },
  "WeakMap.": { new: { args: ["pairs"], gives: "Map", throws: true } },
  "WeakSet.": { new: { args: ["iterated"], gives: "Set", throws: true } },
  "Iterator#": {
    next: { self: "use up", args: ["ignored"], gives: "record" },
    toArray: { ...SCAN, self: "use up", gives: "array" },
    "forEach every some": { ...EACH, self: "use up" },
    find: { ...EACH, self: "use up", gives: "item" },
    reduce: { ...FOLD, self: "use up" },
    filter: { ...EACH, self: "use up", gives: "lazy iterator" },
    map: { ...EACH, self: "use up", gives: "lazy iterator", of: "results" },
    flatMap: { ...EACH, self: "use up", gives: "lazy iterator", of: "flat results" },
    "take drop": { self: "use up", gives: "lazy iterator", throws: true },
  },
  "Object#": {
    // A record may have no prototype, and so lack these.
    "hasOwnProperty propertyIsEnumerable": { self: "own keys", throws: true },
  },
  "Object.": {
    "keys getOwnPropertyNames": { ...SCAN_ARGUMENT, args: ["keys"], gives: "array", of: "primitives" },
    values: { ...SCAN_ARGUMENT, args: ["properties"], gives: "array" },
    entries: { ...SCAN_ARGUMENT, args: ["properties"], gives: "array", of: "pairs" },
    fromEntries: { ...SCAN_ARGUMENT, args: ["pairs"], gives: "record" },
    groupBy: { ...SCAN_ARGUMENT, args: ["iterated", "callback"], each: "item", gives: "record", of: "groups" },
    assign: { args: ["changed", "properties"], throws: true, cost: "high" },
    "freeze seal preventExtensions": { args: ["changed"], throws: true },
    hasOwn: { args: ["keys", "coerced"] },
    is: { args: ["compared"] },
  },
};
