import type { Row } from "../builtins/row";
import type { Library } from "./library";

/** A schema never changes: each method makes another. It runs the functions that it was given only when it parses. */
const SCHEMA = {
  args: ["kept"],
  gives: "opaque",
  instanceOf: "Schema",
  throws: true,
  cost: "high",
} as const satisfies Row;

const FORMATS = "email url uuid cuid cuid2 ulid base64";

export const ZOD: Library = {
  name: "zod",
  modules: /^zod(?:\/v[34])?$/,
  aliases: /^z$/,
  classes: { Schema: /^(Zod(?!\w*(Error|Issue|Result|Registry))[A-Z]\w*|Schema|AnyZodObject)$/ },
  rows: {
    "zod.": {
      [`string number boolean bigint date null undefined any unknown never int literal enum ${FORMATS}`]: SCHEMA,
      "object strictObject looseObject array tuple record map set union discriminatedUnion intersection": SCHEMA,
      "optional nullable nativeEnum lazy preprocess instanceof custom": SCHEMA,
    },
    "zod.coerce.": { "string number boolean bigint date": SCHEMA },
    "zod.iso.": { "date time datetime duration": SCHEMA },
    "Schema#": {
      [`min max length nonempty regex startsWith endsWith includes trim toLowerCase datetime ${FORMATS}`]: SCHEMA,
      "int positive negative nonnegative nonpositive finite gt gte lt lte multipleOf": SCHEMA,
      "optional nullable nullish array or and pipe describe refine superRefine transform": SCHEMA,
      "extend merge pick omit partial required strict strip passthrough catchall": SCHEMA,
      // An object that is given here may be part of every result.
      "default catch": { ...SCHEMA, args: ["unknown"] },
      "parse safeParse parseAsync safeParseAsync": { self: "run", args: ["unknown"], gives: "foreign", throws: true },
    },
  },
};
