// The signs in a project's text that it needs a caution which other projects do without.
import ts from "typescript";
import { frameworkOfFile, frameworkOfGlobal, frameworkOfModule, FRAMEWORKS } from "../models/frameworks";
import { moduleNamedBy } from "../syntax/modules";

/** Besides these, each framework is a hazard under its name. */
export const HAZARDS = {
  /** A call that may make its argument exotic. */
  conversion: "conversion",
} as const;

const CONVERTS = new RegExp(FRAMEWORKS.flatMap(({ converts }) => converts?.source ?? []).join("|"));

export function hazardAt(node: ts.Node): string | undefined {
  if (ts.isSourceFile(node)) return frameworkOfFile(node.fileName)?.name;
  const module = moduleNamedBy(node);
  if (module) return frameworkOfModule(module.text)?.name;
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  const callee = node.expression;
  const [root, name] = ts.isPropertyAccessExpression(callee) ? [callee.expression, callee.name] : [callee, callee];
  if (ts.isIdentifier(name) && CONVERTS.test(name.text)) return HAZARDS.conversion;
  return ts.isIdentifier(root) ? frameworkOfGlobal(root.text)?.name : undefined;
}
