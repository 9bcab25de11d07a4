// Fourier–Motzkin elimination, with the rounding that the Omega test applies to constraints on integers.
import { type Monomial, Polynomial, symbolsOf } from "./polynomial";

/** `value ≥ 0`, or `value > 0` if it is strict. */
export interface Constraint {
  readonly value: Polynomial;
  readonly isStrict: boolean;
}

export type IsInteger = (symbol: string) => boolean;

/** Each elimination can square the size of a system. Those of real loop nests stay below 100. */
const MAX_CONSTRAINTS = 400;

export function atLeast(left: Polynomial, right: Polynomial | number): Constraint {
  return { value: left.minus(right), isStrict: false };
}

export function above(left: Polynomial, right: Polynomial | number): Constraint {
  return { value: left.minus(right), isStrict: true };
}

export function equal(left: Polynomial, right: Polynomial | number): Constraint[] {
  return [atLeast(left, right), atLeast(Polynomial.of(right), left)];
}

export function implies(facts: readonly Constraint[], { value, isStrict }: Constraint, isInteger: IsInteger): boolean {
  return !mayBeSatisfied([...facts, { value: value.times(-1), isStrict: !isStrict }], isInteger);
}

/** False only if no values meet all constraints. Each product of symbols counts as an unknown of its own. */
export function mayBeSatisfied(constraints: readonly Constraint[], isInteger: IsInteger): boolean {
  for (let system = constraints; system.length <= MAX_CONSTRAINTS;) {
    if (system.some(({ value }) => ![...value.terms.values()].every(Number.isSafeInteger))) return true;
    const tight = system.map((constraint) => tightened(constraint, isInteger));
    if (tight.some(isContradiction)) return false;
    system = [...new Map(tight.map((one) => [`${one.value.toString()} ${one.isStrict}`, one])).values()];
    const unknown = cheapestToEliminate(system);
    if (unknown === undefined) return true;
    system = eliminated(system, unknown);
  }
  return true;
}

/** Over integers, `2x - 1 > 0` is `x - 1 ≥ 0`. For an equation, this is the GCD test. */
export function tightened(constraint: Constraint, isInteger: IsInteger): Constraint {
  const { value, isStrict } = constraint;
  if (value.constant !== undefined || !value.symbols.every(isInteger)) return constraint;
  const terms = [...value.minus(isStrict ? 1 : 0).terms];
  const divisor = terms.reduce((common, [monomial, factor]) => (monomial ? gcd(common, Math.abs(factor)) : common), 0);
  const divided = terms.map(([monomial, coefficient]) => [monomial, Math.floor(coefficient / divisor)] as const);
  return { value: new Polynomial(divided), isStrict: false };
}

/** Also sees that a product is not negative if none of its factors is. */
export function isNonNegative(value: Polynomial, facts: readonly Constraint[], isInteger: IsInteger): boolean {
  const holdsFor = (part: Polynomial): boolean => implies(facts, atLeast(part, 0), isInteger);
  return (
    holdsFor(value) ||
    [...value.terms].every(
      ([monomial, factor]) => factor > 0 && symbolsOf(monomial).map(Polynomial.symbol).every(holdsFor),
    )
  );
}

function isContradiction({ value: { constant }, isStrict }: Constraint): boolean {
  return constant !== undefined && (isStrict ? constant <= 0 : constant < 0);
}

function cheapestToEliminate(system: readonly Constraint[]): Monomial | undefined {
  const unknowns = new Set(system.flatMap(({ value }) => [...value.terms.keys()].filter((monomial) => monomial)));
  const costs = [...unknowns].map((unknown) => {
    const { lower, upper } = boundsOn(unknown, system);
    return { unknown, cost: lower.length * upper.length - lower.length - upper.length };
  });
  return costs.sort((a, b) => a.cost - b.cost).at(0)?.unknown;
}

/** An unknown has a value exactly when each of its lower bounds is below each of its upper bounds. */
function eliminated(system: readonly Constraint[], unknown: Monomial): Constraint[] {
  const { lower, upper } = boundsOn(unknown, system);
  const combined = lower.flatMap((low) =>
    upper.map((high) => ({
      value: low.value.times(-factorOf(unknown, high)).plus(high.value.times(factorOf(unknown, low))),
      isStrict: low.isStrict || high.isStrict,
    })),
  );
  return [...system.filter((constraint) => factorOf(unknown, constraint) === 0), ...combined];
}

function boundsOn(unknown: Monomial, system: readonly Constraint[]): Record<"lower" | "upper", Constraint[]> {
  return {
    lower: system.filter((constraint) => factorOf(unknown, constraint) > 0),
    upper: system.filter((constraint) => factorOf(unknown, constraint) < 0),
  };
}

function factorOf(unknown: Monomial, { value }: Constraint): number {
  return value.terms.get(unknown) ?? 0;
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}
