/** Gives numbers from 0 up to 1. */
export type Random = () => number;

/** The same seed gives the same numbers. Each call of a function needs a new one, so it must be cheap to make. */
export function randomFrom(seed: number): Random {
  let state = Math.imul(seed, 2_654_435_761);
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

export function pick<T>(random: Random, choices: readonly T[]): T {
  return choices[Math.floor(random() * choices.length)];
}
