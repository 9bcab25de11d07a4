import ts from "typescript";
import { QUERY } from "../builtins/document";
import type { Row } from "../builtins/row";
import type { Library } from "./library";

const SELECT = { ...QUERY, args: ["shown"], instanceOf: "jQuery" } as const satisfies Row;
const MEASURE = { external: "reads document", throws: true, cost: "high" } as const satisfies Row;

export const JQUERY: Library = {
  name: "jQuery",
  modules: /^jquery$/,
  globals: /^(\$|jQuery)$/,
  classes: { jQuery: /^JQuery$/ },
  rows: {
    "jQuery.": {
      call: { instanceOf: "jQuery", overload: selection },
      each: { args: ["collection", "callback"], each: "key and item", gives: "this", cost: "high", scans: 0 },
      grep: { args: ["collection", "callback", "ignored"], each: "item", gives: "array", cost: "high", scans: 0 },
      inArray: { args: ["compared", "flattened", "coerced"], keys: "compared", cost: "high" },
    },
    "jQuery#": {
      "find children closest parent parents siblings": SELECT,
      "width height innerWidth innerHeight outerWidth outerHeight scrollTop scrollLeft": {
        overload: (args) => (args.length === 0 ? MEASURE : undefined),
      },
      each: { args: ["callback"], each: "key and item", gives: "this", throws: true },
    },
  },
};

/** `$` also makes elements from markup, and runs a function when the page is ready. */
function selection([first]: readonly ts.Expression[]): Row | undefined {
  const text = first && ts.isTemplateExpression(first) ? first.head : first;
  if (text && (ts.isStringLiteralLike(text) || ts.isTemplateHead(text)))
    return /^[^<]+$/.test(text.text) ? SELECT : { ...SELECT, varies: true };
  return first && /^(this|window|document)$/.test(first.getText()) ? { ...SELECT, cost: "low" } : undefined;
}
