import assert from "node:assert/strict";
import fc from "fast-check";
import { above, atLeast, equal, mayBeSatisfied } from "../server/dependence/fourier-motzkin";
import { Polynomial } from "../server/dependence/polynomial";

const [x, y] = ["x", "y"].map(Polynomial.symbol);
const [integers, reals] = [() => true, () => false];

describe("Fourier–Motzkin elimination", () => {
  it("tells integers from reals", () => {
    for (const system of [equal(x.times(2), y.times(2).plus(1)), [above(x, y), above(y.plus(1), x)]]) {
      assert(mayBeSatisfied(system, reals));
      assert(!mayBeSatisfied(system, integers));
    }
  });

  it("never denies a solution that a search finds, and denies most systems that have none", () => {
    const small = fc.integer({ min: -4, max: 4 });
    const systems = fc.array(fc.tuple(small, small, small, fc.boolean()), { minLength: 3, maxLength: 5 });
    const range = [-3, -2, -1, 0, 1, 2, 3];
    const box = [x, y].flatMap((symbol) => [atLeast(symbol, -3), atLeast(symbol.times(-1), -3)]);
    let [unsolvable, denied] = [0, 0];
    for (const rows of fc.sample(systems, { seed: 1, numRuns: 500 })) {
      const holdsAt = (i: number, j: number) =>
        rows.every(([a, b, c, isStrict]) => a * i + b * j + c >= Number(isStrict));
      const constraints = rows.map(([a, b, c, isStrict]) => ({ value: x.times(a).plus(y.times(b)).plus(c), isStrict }));
      const isDenied = !mayBeSatisfied([...box, ...constraints], integers);
      if (range.some((i) => range.some((j) => holdsAt(i, j)))) assert(!isDenied, JSON.stringify(rows));
      else [unsolvable, denied] = [unsolvable + 1, denied + Number(isDenied)];
    }
    assert(unsolvable > 100 && denied > 0.9 * unsolvable, `${denied} of ${unsolvable}`);
  });
});
