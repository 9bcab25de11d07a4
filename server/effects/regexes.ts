import ts from "typescript";
import { unwrap } from "../syntax/nodes";
import type { Nature, Value } from "./abstract-objects";
import type { Project } from "./project";

/** The flags of the regular expression that `expression` is sure to be. */
export function flagsOf(project: Project, expression: ts.Expression): string | undefined {
  const { variables, types, callees } = project;
  const node = variables.trace(expression);
  if (ts.isRegularExpressionLiteral(node)) return node.text.slice(node.text.lastIndexOf("/") + 1);
  if (ts.isPropertyAccessExpression(node)) {
    const field = types.propertyOf(types.of(node.expression), node.name.text)?.valueDeclaration;
    const isFixed =
      field && ts.isPropertyDeclaration(field) && project.implementations.isNeverReplaced(field, node.name.text);
    const initializer = isFixed && field.initializer && unwrap(field.initializer);
    return initializer && !ts.isPropertyAccessExpression(initializer) ? flagsOf(project, initializer) : undefined;
  }
  if (!ts.isNewExpression(node) && !ts.isCallExpression(node)) return undefined;
  if (callees.builtinConstructedBy(node.expression)?.name !== "RegExp.new") return undefined;
  const [pattern, flags] = node.arguments ?? [];
  if (!flags) return pattern && types.isPrimitive(types.of(pattern)) ? "" : undefined;
  const literals = types.stringsOf(flags) ?? [];
  // "gi" or "g": those that decide how `lastIndex` is used must agree.
  return new Set(literals.map((text) => text.replace(/[^gy]/g, ""))).size === 1 ? literals[0] : undefined;
}

/** Matching never looks at the `lastIndex` of a stateless one. */
export function natureOfRegex(flags: string | undefined): Nature | undefined {
  if (flags === undefined) return undefined;
  return flags.includes("g") ? "global regex" : flags.includes("y") ? undefined : "stateless regex";
}

export function without(natures: readonly Nature[], value: Value): Value {
  return new Set([...value].filter((obj) => obj.kind === "path" || !obj.nature || !natures.includes(obj.nature)));
}
