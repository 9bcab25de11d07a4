import { LOCALISED, type Row, type Rows, TEXT } from "./row";

const PICKY_TEXT = { ...TEXT, throws: true } as const satisfies Row;
const UNARY = { args: ["coerced", "ignored"] } as const satisfies Row;
const PARSING = { ...TEXT, args: ["coerced", "coerced", "ignored"] } as const satisfies Row;
const PATTERN = { ...TEXT, args: ["pattern", "coerced"] } as const satisfies Row;

export const SCALARS: Readonly<Record<string, Rows>> = {
  "": {
    "isNaN isFinite": {},
    "parseInt parseFloat": PARSING,
    "escape unescape": TEXT,
    "encodeURI encodeURIComponent decodeURI decodeURIComponent atob btoa": PICKY_TEXT,
    structuredClone: { args: ["serialised", "unknown"], gives: "record", of: "copies", throws: true, cost: "high" },
  },
  "Math#": {
    "abs ceil floor round trunc sign fround clz32": UNARY,
    "imul min max": {},
    "sqrt cbrt hypot pow exp expm1 log log2 log10 log1p": {},
    "sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh": {},
    random: { varies: true },
  },
  "Boolean.": { call: { args: ["ignored"] } },
  "Boolean#": { "toString valueOf": {} },
  "Number.": {
    call: UNARY,
    "isFinite isInteger isNaN isSafeInteger": { args: ["ignored"] },
    "parseInt parseFloat": PARSING,
  },
  "Number#": {
    valueOf: {},
    "toString toPrecision toExponential": PICKY_TEXT,
    toFixed: { ...TEXT, throws: (digits) => (0).toFixed(digits) },
    toLocaleString: LOCALISED,
  },
  "BigInt.": { "call asIntN asUintN": PICKY_TEXT },
  "BigInt#": {
    valueOf: {},
    toString: PICKY_TEXT,
    toLocaleString: LOCALISED,
  },
  "Symbol.": { call: { varies: true }, for: TEXT },
  "String.": { call: UNARY, fromCharCode: {}, fromCodePoint: { throws: true } },
  "String#": {
    "at charAt charCodeAt codePointAt toString valueOf startsWith endsWith": {},
    "slice substring substr concat": {},
    "includes indexOf lastIndexOf toLowerCase toUpperCase trim trimStart trimEnd trimLeft trimRight": TEXT,
    "isWellFormed toWellFormed": TEXT,
    "padStart padEnd": { ...TEXT, throws: (width) => "".padStart(width) },
    repeat: PICKY_TEXT,
    normalize: { ...TEXT, throws: (form) => "".normalize(form) },
    "toLocaleLowerCase toLocaleUpperCase": {
      ...TEXT,
      args: ["serialised"],
      throws: (locale) => "".toLocaleLowerCase(locale),
    },
    localeCompare: { ...TEXT, args: ["coerced", "serialised"], throws: true },
    split: { ...TEXT, args: ["stateless pattern", "coerced"], gives: "array", of: "primitives" },
    search: { ...PICKY_TEXT, args: ["stateless pattern"] },
    match: { ...PATTERN, gives: "array", of: "copies", throws: true },
    matchAll: { ...PATTERN, gives: "iterator", of: "copies", throws: true },
    replace: { ...TEXT, args: ["pattern", "callback"], each: "match" },
    replaceAll: { ...TEXT, args: ["pattern", "callback"], each: "match", throws: true },
  },
  "RegExp.": {
    new: { ...TEXT, gives: "opaque", throws: (pattern, flags) => new RegExp(pattern, flags) },
  },
  "RegExp#": {
    test: { ...TEXT, self: "match" },
    exec: { ...TEXT, self: "match", gives: "array", of: "copies" },
    toString: TEXT,
  },
  "JSON#": {
    stringify: { args: ["serialised", "callback", "coerced"], throws: true, cost: "high" },
    parse: { args: ["coerced", "callback"], gives: "record", of: "copies", throws: true, cost: "high" },
  },
};
