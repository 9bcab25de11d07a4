/** A product of symbols, sorted and joined by spaces. The empty product stands for 1. */
export type Monomial = string;

export function symbolsOf(monomial: Monomial): string[] {
  return monomial === "" ? [] : monomial.split(" ");
}

/** A sum of monomials with integer coefficients, such as `y × width + x + 1`. */
export class Polynomial {
  /** No coefficient is 0. */
  readonly terms: ReadonlyMap<Monomial, number>;

  constructor(terms: Iterable<readonly [Monomial, number]>) {
    const sums = new Map<Monomial, number>();
    for (const [monomial, coefficient] of terms) sums.set(monomial, (sums.get(monomial) ?? 0) + coefficient);
    this.terms = new Map([...sums].filter(([, coefficient]) => coefficient !== 0));
  }

  static of(value: Polynomial | number): Polynomial {
    return typeof value === "number" ? new Polynomial([["", value]]) : value;
  }

  /** `name` has no space in it. */
  static symbol(name: string): Polynomial {
    return new Polynomial([[name, 1]]);
  }

  /** Its value, if it has no symbols. */
  get constant(): number | undefined {
    return this.symbols.length === 0 ? (this.terms.get("") ?? 0) : undefined;
  }

  get symbols(): string[] {
    return [...new Set([...this.terms.keys()].flatMap(symbolsOf))];
  }

  plus(other: Polynomial | number): Polynomial {
    return new Polynomial([...this.terms, ...Polynomial.of(other).terms]);
  }

  minus(other: Polynomial | number): Polynomial {
    return this.plus(Polynomial.of(other).times(-1));
  }

  times(other: Polynomial | number): Polynomial {
    const factors = [...Polynomial.of(other).terms];
    return new Polynomial(
      [...this.terms].flatMap(([left, a]) =>
        factors.map(([right, b]) => [monomialOf([...symbolsOf(left), ...symbolsOf(right)]), a * b] as const),
      ),
    );
  }

  /** What `symbol` is multiplied by. */
  coefficientOf(symbol: string): Polynomial {
    return new Polynomial(
      [...this.terms].flatMap(([monomial, coefficient]) => {
        const symbols = symbolsOf(monomial);
        const position = symbols.indexOf(symbol);
        return position < 0 ? [] : [[monomialOf(symbols.toSpliced(position, 1)), coefficient] as const];
      }),
    );
  }

  renamed(rename: (symbol: string) => string): Polynomial {
    return new Polynomial(
      [...this.terms].map(([monomial, coefficient]) => [monomialOf(symbolsOf(monomial).map(rename)), coefficient]),
    );
  }

  /** The same for equal polynomials. */
  toString(): string {
    return [...this.terms].sort(([a], [b]) => (a < b ? -1 : 1)).join(" + ");
  }
}

function monomialOf(symbols: readonly string[]): Monomial {
  return symbols.toSorted().join(" ");
}
