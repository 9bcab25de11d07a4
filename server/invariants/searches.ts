import type { MethodCall } from "../syntax/nodes";
import type { AnalyzedFunction } from "./analyzed-function";
import type { Assumption } from "./verdict";

/** What must be assumed for a Set or a Map to answer in place of `list.includes(x)` or `list.indexOf(x)`. */
export function doubtsAboutSearch({ project }: AnalyzedFunction, call: MethodCall): Assumption[] {
  const { callees, claims, exoticObjects, types } = project;
  const list = call.expression.expression;
  const seeksObjects = call.arguments.some((sought) => !types.isPrimitive(types.of(sought)));
  const isLoose = exoticObjects.at(list).some(({ searches }) => searches === "all" || (searches && seeksObjects));
  // A string has these methods too.
  const seeksText = call.arguments.some((sought) =>
    types.kindsOf(types.of(sought)).some((kind) => kind === "string" || kind === "any"),
  );
  return isLoose || callees.of(call.expression).isGuess || (seeksText && claims.mayBeText(list))
    ? [{ kind: "is plain array", at: list }]
    : [];
}
