import { type Row, TEXT } from "../builtins/row";
import type { Library } from "./library";

const SCAN = { args: ["collection", "coerced"], cost: "high", scans: 0 } as const satisfies Row;
const EACH = { ...SCAN, args: ["collection", "iteratee"], each: "item" } as const satisfies Row;
const COMBINE = { ...SCAN, args: ["collection", "flattened"], keys: "compared", gives: "array" } as const satisfies Row;
const CHANGE = { throws: true, cost: "high" } as const satisfies Row;

export const LODASH: Library = {
  name: "lodash",
  modules: /^lodash(?:-es)?(?:[/.](?!fp\b)(\w+)(?:\.js)?)?$/,
  aliases: /^_$/,
  rows: {
    "lodash.": {
      "some every findIndex findLastIndex findKey": EACH,
      "forEach each forEachRight forOwn": { ...EACH, gives: "this" },
      "find findLast": { ...EACH, gives: "item" },
      "filter reject takeWhile dropWhile": { ...EACH, gives: "array" },
      map: { ...EACH, gives: "array", of: "results" },
      flatMap: { ...EACH, gives: "array", of: "flat results" },
      partition: { ...EACH, gives: "array", of: "groups" },
      "pickBy omitBy": { ...EACH, gives: "record" },
      mapValues: { ...EACH, gives: "record", of: "results" },
      "mapKeys keyBy": { ...EACH, keys: "coerced", gives: "record" },
      groupBy: { ...EACH, keys: "coerced", gives: "record", of: "groups" },
      countBy: { ...EACH, keys: "coerced", gives: "record", of: "primitives" },
      sortBy: { ...EACH, keys: "coerced", gives: "array" },
      orderBy: { ...EACH, args: ["collection", "iteratee", "coerced"], keys: "coerced", gives: "array" },
      uniqBy: { ...EACH, keys: "compared", gives: "array" },
      "sumBy meanBy": { ...EACH, keys: "coerced" },
      "minBy maxBy": { ...EACH, keys: "coerced", gives: "item" },
      uniqWith: { ...SCAN, args: ["collection", "callback"], each: "two items", gives: "array" },
      "reduce reduceRight": {
        ...SCAN,
        args: ["collection", "callback", "added"],
        each: "total and item",
        gives: "item",
        of: "results",
      },
      times: { ...SCAN, args: ["coerced", "callback"], each: "item", gives: "array", of: "results" },

      "sum mean": { ...SCAN, keys: "coerced" },
      "min max": { ...SCAN, keys: "coerced", gives: "item" },
      "includes indexOf lastIndexOf": { ...SCAN, args: ["collection", "compared", "coerced"], keys: "compared" },
      "uniq union difference intersection xor": COMBINE,
      without: { ...COMBINE, args: ["collection", "added"] },
      concat: { ...SCAN, args: ["flattened"], gives: "array" },
      "compact values drop dropRight tail initial": { ...SCAN, gives: "array" },
      "take takeRight slice": { args: SCAN.args, gives: "array" },
      "head first last nth": { args: SCAN.args, gives: "item" },
      "size isEmpty": { args: SCAN.args },
      keys: { ...SCAN, gives: "array", of: "primitives" },
      "toPairs entries": { ...SCAN, gives: "array", of: "pairs" },
      chunk: { ...SCAN, gives: "array", of: "groups" },
      "flatten flattenDeep": { ...SCAN, gives: "array", of: "all below" },
      fromPairs: { ...SCAN, args: ["pairs"], gives: "record" },
      range: { cost: "high", scans: 0, gives: "array", of: "primitives", throws: true },

      get: { args: ["traversed", "coerced", "added"], gives: "item" },
      has: { args: ["serialised", "coerced"] },
      "pick omit": { args: ["traversed", "coerced"], gives: "record", cost: "medium" },
      "isEqual isMatch": { args: ["traversed"], keys: "compared", cost: "high" },
      cloneDeep: { args: ["traversed"], gives: "record", cost: "high" },
      "isNil isNull isUndefined isString isNumber isBoolean isArray isObject isPlainObject isFunction isDate": {
        args: ["ignored"],
      },
      "clamp inRange round floor ceil toNumber toInteger": {},
      "camelCase kebabCase snakeCase startCase lowerCase upperCase capitalize upperFirst lowerFirst": TEXT,
      "deburr escape unescape escapeRegExp trim trimStart trimEnd toLower toUpper startsWith endsWith": TEXT,

      "assign extend defaults": { ...CHANGE, args: ["changed", "properties"] },
      "merge defaultsDeep set unset": { ...CHANGE, args: ["changed", "traversed"], of: "all below" },
      "pull pullAll reverse": { ...CHANGE, args: ["changed", "traversed"], keys: "compared" },
      remove: { ...CHANGE, args: ["changed", "callback"] },

      "now random uniqueId": { varies: true },
      sample: { args: SCAN.args, gives: "item", varies: true },
      "shuffle sampleSize": { ...SCAN, gives: "array", varies: true },
    },
  },
};
