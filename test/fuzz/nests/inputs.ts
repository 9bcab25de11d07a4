// The arguments that each nest is run on, and what a run leaves behind.
import { createHash } from "node:crypto";
import { PARAMETERS } from "./generator";

interface Input {
  /** Whether it keeps to all that a transformation may assume. */
  readonly isTame: boolean;
  readonly n: number;
  readonly m: number;
  readonly rows: number;
}

/** Sides above 32 make more than one tile. */
const INPUTS: readonly Input[] = [
  { isTame: true, n: 0, m: 0, rows: 0 },
  { isTame: true, n: 3, m: 5, rows: 7 },
  { isTame: true, n: 34, m: 35, rows: 38 },
  { isTame: true, n: 6, m: 1, rows: 7 },
  { isTame: false, n: 5, m: 4, rows: 7 },
  { isTame: false, n: 4.5, m: 2.1, rows: 6 },
  { isTame: false, n: 35, m: 34, rows: 38 },
  { isTame: false, n: NaN, m: -2, rows: 2 },
];

export interface Run {
  readonly input: Input;
  /** Absent if it has run out of fuel. */
  readonly digest: string | undefined;
  readonly hasThrown: boolean;
}

type Compiled = (...values: unknown[]) => unknown;

/** A nest that makes its own array longer may not end. `fuel` is how many tests of a loop a run may make. */
export function runsOf(body: string, fuel: number): Run[] {
  const metered = body.replace(/\bfor \([^;]*;/g, "$& burn() &&");
  const run = new Function("burn", ...Object.keys(PARAMETERS), `"use strict";${metered}`) as Compiled;
  return INPUTS.map((input, position) => runOn(run, input, position, fuel));
}

function runOn(run: Compiled, input: Input, position: number, fuel: number): Run {
  const { isTame, n, m, rows } = input;
  const list = (seed: number) => {
    const values: number[] = [];
    for (let k = 0; k < rows; k++) values.push(((k * seed) % 11) + 0.1 * k);
    return values;
  };
  const [a, row] = [list(3), list(5)];
  const memory = new Float64Array(2 * rows + 1);
  memory.set([...list(7), ...list(2)]);
  const g = a.map((_, k) => (isTame || k % 3 === 2 ? list(k + 2) : row));
  const box = position % 3 === 0 ? undefined : { on: position % 2 === 0, size: 1 };
  const out: unknown[] = [];
  const values = {
    a,
    b: isTame ? list(4) : a,
    t: memory.subarray(0, rows),
    u: isTame ? memory.slice(rows) : memory.subarray(1),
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
  const hash = createHash("md5");
  feed(hash, [result, values.a, values.b, memory, values.u, g, values.h, box, out]);
  return { input, digest: hash.digest("hex"), hasThrown };
}

/** Tells -0 from 0. The order in which an array got keys that are no indexes is left out. */
function feed(hash: ReturnType<typeof createHash>, value: unknown): void {
  if (value instanceof Float64Array) hash.update(value.map((number) => (Number.isNaN(number) ? NaN : number)));
  else if (typeof value === "function") feed(hash, value());
  else if (typeof value !== "object" || !value) hash.update(Object.is(value, -0) ? "-0;" : `${value};`);
  else {
    const keys = Object.keys(value).sort();
    const parts = keys.map((key) => (value as Record<string, unknown>)[key]);
    hash.update(keys.join());
    if (parts.every((part) => typeof part === "number")) feed(hash, Float64Array.from(parts));
    else for (const part of parts) feed(hash, part);
  }
}
