// Whether two subscripted accesses to one array can meet in the same element, in passes that lie in a given order.
import type ts from "typescript";
import {
  atLeast,
  type Constraint,
  equal,
  type IsInteger,
  isNonNegative,
  mayBeSatisfied,
  tightened,
} from "./fourier-motzkin";
import type { IterationSpace } from "./iteration-space";
import { assuming, type Legal, type Premise } from "./legality";
import { Polynomial } from "./polynomial";

/** For one loop of a nest: how the pass of the source lies to the pass of the sink. */
export type Direction = "<" | "=" | ">";

export interface Subscripted {
  readonly node: ts.Node;
  readonly subscripts: readonly ts.Expression[];
}

/**
 * A proof that there is no dependence from `source` to `sink` with this direction vector, outermost loop first. The
 * system has the bounds of both passes, their order, and an equation for each pair of affine subscripts.
 */
export function disproveDependence(
  space: IterationSpace,
  source: Subscripted,
  sink: Subscripted,
  directions: readonly Direction[],
): Legal | undefined {
  const atSink = (value: Polynomial): Polynomial =>
    value.renamed((symbol) => (space.invariants.has(symbol) ? symbol : `${symbol}′`));
  const pairs = source.subscripts.flatMap((subscript, position) => {
    const [from, to] = [space.affineOf(subscript), space.affineOf(sink.subscripts[position])];
    return from && to
      ? [{ gap: from.value.minus(atSink(to.value)), premises: [...from.premises, ...to.premises] }]
      : [];
  });
  const order = directions.flatMap((direction, level) => {
    const pass = Polynomial.symbol(space.passOf(space.loopsAround(source.node)[level]));
    const distance = atSink(pass).minus(pass);
    return direction === "=" ? equal(distance, 0) : atLeast(distance.times(direction === "<" ? 1 : -1), 1);
  });
  const facts = [
    ...space.factsAt(source.node),
    ...space.factsAt(sink.node).map((fact) => ({ ...fact, value: atSink(fact.value) })),
  ];
  const gaps = pairs.map(({ gap }) => gap);
  const strides = gaps.flatMap((gap) =>
    gap.symbols.filter((symbol) => !space.invariants.has(symbol)).map((symbol) => gap.coefficientOf(symbol)),
  );
  const isDisproved = (isInteger: IsInteger): boolean => {
    const bounds = [...facts, ...order].map((constraint) => tightened(constraint, isInteger));
    const equations = gaps.flatMap((gap) => equal(gap, 0));
    return !mayBeSatisfied([...bounds, ...scaledBy(strides, bounds, isInteger), ...equations], isInteger);
  };

  const premises = [...pairs, ...facts].flatMap((part) => part.premises);
  if (isDisproved(space.isInteger)) return assuming(...premises);
  const sizes = [...new Set([...gaps, ...strides].flatMap(({ symbols }) => symbols))].filter(
    (symbol) => space.invariants.has(symbol) && !space.isInteger(symbol),
  );
  if (sizes.length === 0 || !isDisproved((symbol) => space.isInteger(symbol) || sizes.includes(symbol)))
    return undefined;
  const doubts = [...space.invariants].flatMap(([symbol, at]): Premise[] =>
    sizes.includes(symbol) ? [{ kind: "is integer", at }] : [],
  );
  return assuming(...premises, ...doubts);
}

/**
 * In `y × width + x`, the solver takes `y × width` for an unknown of its own. Multiplying each bound by `width` tells
 * it what it needs: that one more `y` adds more than any `x` can.
 */
function scaledBy(strides: readonly Polynomial[], bounds: readonly Constraint[], isInteger: IsInteger): Constraint[] {
  const symbolic = strides
    .filter(({ constant }) => constant === undefined)
    .flatMap((stride) => [stride, stride.times(-1)]);
  return [...new Map(symbolic.map((stride) => [stride.toString(), stride])).values()]
    .filter((stride) => isNonNegative(stride, bounds, isInteger))
    .flatMap((stride) => bounds.map(({ value }) => atLeast(value.times(stride), 0)));
}
