import { LOCALISED, type Rows, TEXT } from "./row";

const UNITS = ["FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"];
const perUnit = (verb: string): string => UNITS.map((unit) => `${verb}${unit} ${verb}UTC${unit}`).join(" ");

const intl = (create: new (locale: never, options: never) => unknown): Rows => ({
  new: { ...LOCALISED, gives: "opaque", throws: (locale, options) => new create(locale, options) },
});

export const SERVICES: Readonly<Record<string, Rows>> = {
  "Date.": {
    new: { gives: "opaque", varies: "without arguments", cost: "high" },
    "now call": { varies: true },
    parse: { cost: "high" },
    UTC: TEXT,
  },
  "Date#": {
    [`getTime valueOf getDay getUTCDay getTimezoneOffset ${perUnit("get")}`]: {},
    [`setTime ${perUnit("set")}`]: { self: "write" },
    "toString toDateString toTimeString toUTCString": TEXT,
    toJSON: { ...TEXT, calls: ["@toPrimitive", "valueOf", "toISOString"] },
    toISOString: { ...TEXT, throws: true },
    "toLocaleString toLocaleDateString toLocaleTimeString": LOCALISED,
  },
  "Performance#": { now: { varies: true } },
  "Crypto#": { randomUUID: { varies: true }, getRandomValues: { args: ["changed"], varies: true, throws: true } },

  "Collator.": intl(Intl.Collator),
  "Collator#": { compare: TEXT },
  "NumberFormat.": intl(Intl.NumberFormat),
  "NumberFormat#": { format: TEXT, formatToParts: { ...TEXT, gives: "array", of: "copies" } },
  "DateTimeFormat.": intl(Intl.DateTimeFormat),
  // Without a date it formats the present, and an optional argument may be undefined.
  "DateTimeFormat#": {
    format: { cost: "high", throws: true, varies: "without arguments" },
    formatToParts: { cost: "high", gives: "array", of: "copies", throws: true, varies: "without arguments" },
  },
  "PluralRules.": intl(Intl.PluralRules),
  "PluralRules#": { select: TEXT },
  "RelativeTimeFormat.": intl(Intl.RelativeTimeFormat),
  "RelativeTimeFormat#": { format: { ...TEXT, throws: true } },
  "ListFormat.": intl(Intl.ListFormat),
  "ListFormat#": { format: { ...TEXT, args: ["iterated"] } },
  "DisplayNames.": intl(Intl.DisplayNames),
  "DisplayNames#": { of: { ...TEXT, throws: true } },
  "Segmenter.": intl(Intl.Segmenter),
  "Segmenter#": { segment: { ...TEXT, gives: "iterator", of: "copies" } },

  "URL.": {
    new: { gives: "opaque", of: "copies", throws: (url, base) => new URL(url, base), cost: "high" },
    canParse: { cost: "high" },
  },
  "URL#": { "toString toJSON": {} },
  "URLSearchParams.": { new: { args: ["serialised"], gives: "opaque", throws: true, cost: "high" } },
  "URLSearchParams#": {
    "get has toString": TEXT,
    getAll: { ...TEXT, gives: "array", of: "primitives" },
    "set append delete sort": { self: "write" },
  },
  "TextEncoder.": { new: { ...TEXT, gives: "opaque" } },
  "TextEncoder#": { encode: { gives: "bytes", cost: "high" } },
  "TextDecoder.": { new: { ...TEXT, args: ["coerced", "serialised"], gives: "opaque", throws: true } },
  "Process#": { cwd: { self: "host" }, uptime: { varies: true } },
  "Error.": { "new call": { args: ["coerced", "properties"], gives: "record", varies: true } },

  "Console#": {
    "log info warn error debug trace dir table group groupEnd assert time count": {
      args: ["shown"],
      output: true,
    },
  },
};
