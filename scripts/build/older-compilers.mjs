// The checker has learnt to narrow types in more ways over time. A type that we write must hold for the project's own
// compiler, so each of these is switched off when `compilerVersion` in the options is older.
import { insertAfter } from "./type-shortcuts.mjs";

const NARROWINGS = [
  // In a closure, past a variable's last assignment.
  { since: 5.4, after: "function isPastLastAssignment(symbol, location) {\n", code: "return false;" },
  // By a type predicate that is inferred, as for `filter((x) => x !== undefined)`.
  { since: 5.5, after: "function getTypePredicateFromBody(func) {\n", code: "return undefined;" },
  // Of `object[key]`, where `key` is a variable.
  { since: 5.5, after: "const symbol = getResolvedSymbol(source.argumentExpression);\n", code: "return false;" },
];

/** `source` is that of the compiler. */
export function withOlderNarrowing(source) {
  return NARROWINGS.reduce(
    (text, { since, after, code }) =>
      insertAfter(text, after, `if (compilerOptions.compilerVersion < ${since}) ${code}`),
    source,
  );
}
