import ts from "typescript";
import type { AnalyzedFunction } from "../invariants/analyzed-function";

const MAX_AROUND = 16;

/** `node` and the expressions around it, from the inside out, as far as they are of one routine or its callback loops. */
export function expressionsAround(node: ts.Node, fn: AnalyzedFunction): ts.Expression[] {
  const found: ts.Expression[] = [];
  for (let outer = node; outer !== fn.routine && outer.parent; outer = outer.parent) {
    if (ts.isExpression(outer)) found.push(outer);
  }
  // Judging every link of a sum of thousands of terms would be quadratic, and nobody means one in its middle.
  return found.length > 2 * MAX_AROUND ? [...found.slice(0, MAX_AROUND), ...found.slice(-MAX_AROUND)] : found;
}
