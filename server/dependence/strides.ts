// How far an access moves through memory from one pass of a loop to the next.
import type ts from "typescript";
import { type Element, elementAt } from "./accesses";
import type { CountedLoop } from "./counted-loops";
import type { IterationSpace } from "./iteration-space";
import type { PerfectNest } from "./nests";

/** A cache line holds this many 4-byte elements. */
const MIN_STRIDE = 16;

/** The elements in the nest that lie in another row, or a row's length away, on each pass of `innermost`. */
export function stridedAccessesIn(
  space: IterationSpace,
  { inner }: PerfectNest,
  innermost: CountedLoop,
): ts.ElementAccessExpression[] {
  const { fn } = space;
  const pass = space.passOf(innermost);
  const isStrided = ({ subscripts }: Element): boolean =>
    subscripts.some((subscript, position) => {
      const stride = space.affineOf(subscript)?.value.coefficientOf(pass);
      const least = position < subscripts.length - 1 ? 1 : MIN_STRIDE;
      return !!stride && Math.abs(stride.constant ?? Infinity) >= least;
    });
  const body = fn.flow.extents.get(inner.node.statement);
  const elements = (body ? fn.stepsIn(body) : []).flatMap((step) => elementAt(space, step) ?? []);
  return [...new Set(elements.filter(isStrided).map(({ node }) => node))];
}
