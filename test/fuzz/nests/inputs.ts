// The arguments that each nest is run on, and what a run leaves behind.
import { PARAMETERS } from "./generator";

interface Input {
  /** Whether it keeps to all that a transformation may assume. */
  readonly isTame: boolean;
  readonly n: number;
  readonly m: number;
  readonly rows: number;
}

const SMALL: readonly Input[] = [
  { isTame: true, n: 0, m: 0, rows: 0 },
  { isTame: true, n: 3, m: 5, rows: 7 },
  { isTame: true, n: 6, m: 1, rows: 7 },
  { isTame: false, n: 5, m: 4, rows: 7 },
  { isTame: false, n: 4.5, m: 2.1, rows: 6 },
  { isTame: false, n: NaN, m: -2, rows: 2 },
];

/** Sides above 32 make more than one tile. */
const LARGE: readonly Input[] = [
  { isTame: true, n: 34, m: 35, rows: 38 },
  { isTame: false, n: 35, m: 34, rows: 38 },
];

export interface Run {
  readonly input: Input;
  /** Absent if it has run out of fuel. */
  readonly digest: number | undefined;
  readonly hasThrown: boolean;
}

type Compiled = (...values: unknown[]) => unknown;

/** A nest that makes its own array longer may not end. `fuel` is how many tests of a loop a run may make. */
export function runsOf(body: string, fuel: number, needsLarge: boolean): Run[] {
  const metered = body.replace(/\bfor \([^;]*;/g, "$& burn() &&");
  const run = new Function("burn", ...Object.keys(PARAMETERS), `"use strict";${metered}`) as Compiled;
  return (needsLarge ? [...SMALL, ...LARGE] : SMALL).map((input, position) => runOn(run, input, position, fuel));
}

function runOn(run: Compiled, input: Input, position: number, fuel: number): Run {
  const { isTame, n, m, rows } = input;
  const list = (seed: number) => {
    const values: number[] = [];
    for (let k = 0; k < rows; k++) values.push(((k * seed) % 11) + 0.1 * k);
    return values;
  };
  const [a, row] = [list(3), list(5)];
  const memory = new Float64Array(rows * rows + 1).map((_, k) => (k * 7) % 11);
  const g = a.map((_, k) => (isTame || k % 3 === 2 ? list(k + 2) : row));
  const box = position % 3 === 0 ? undefined : { on: position % 2 === 0, size: 1 };
  const out: unknown[] = [];
  const values = {
    a,
    b: isTame ? list(4) : a,
    t: memory,
    u: isTame ? memory.slice(1) : memory.subarray(1),
    bytes: Uint8Array.from(list(9)),
    g,
    h: isTame ? a.map((_, k) => list(k + 1)) : g.toReversed(),
    n,
    m,
    flag: position % 2 === 1,
    mode: position % 4 < 2 ? "x" : "y",
    box,
    out,
    visit(value: number) {
      out.push(value);
      if (!isTame) a.pop();
      if (!isTame && box) box.on = !box.on;
    },
  };
  let result: unknown;
  let hasThrown = false;
  try {
    result = run(() => fuel-- > 0, ...Object.values(values));
  } catch (error) {
    // The engine's own messages quote the source.
    [result, hasThrown] = [error instanceof TypeError ? "TypeError" : String(error), true];
  }
  if (fuel < 0) return { input, digest: undefined, hasThrown };
  const digest = hashOf([result, values.a, values.b, memory, values.u, g, values.h, box, out]);
  return { input, digest, hasThrown };
}

const number = new Float64Array(1);
const words = new Int32Array(number.buffer);

/** Tells -0 from 0. The order in which an array got keys that are no indexes is left out. */
function hashOf(value: unknown): number {
  if (typeof value === "function") return hashOf(value());
  if (typeof value === "number") {
    number[0] = value;
    return Number.isNaN(value) ? 1 : mixed(words[0], words[1]);
  }
  let hash = 2;
  if (typeof value !== "object" || !value) for (const letter of String(value)) hash = mixed(hash, letter.charCodeAt(0));
  else if (value instanceof Float64Array) for (const element of value) hash = mixed(hash, hashOf(element));
  else for (const [key, part] of Object.entries(value)) hash ^= mixed(hashOf(key), hashOf(part));
  return hash;
}

function mixed(hash: number, word: number): number {
  const product = Math.imul(Math.imul(hash, 0x9e3779b1) ^ word ^ (word >>> 15), 0x85ebca6b);
  return (product ^ (product >>> 13)) + 1;
}
