// Runs batches of random programs, counts what they exercised, and shrinks those that a fix harms.
import fc from "fast-check";
import { Batch, type Outcome } from "./examine";
import type { HazardName } from "./hazards";
import { programsWith, type Sample } from "./programs";
import { simplifications } from "./simplify";

export const BATCH_SIZE = 400;

/** The same seed gives the same batch. */
export function createBatch(seed: number, hazard?: HazardName, size = BATCH_SIZE): Batch {
  return new Batch(fc.sample(programsWith(hazard), { seed, numRuns: size }));
}

/** Counts of programs, except for `fixes`. */
export function tally(outcomes: readonly Outcome[]) {
  const tried = outcomes.filter(({ isWellTyped }) => isWellTyped);
  const count = (test: (outcome: Outcome) => unknown) => tried.filter(test).length;
  return {
    discarded: outcomes.length - tried.length,
    programs: tried.length,
    fixed: count(({ fixes }) => fixes > 0),
    lazy: count(({ lazyFixes }) => lazyFixes > 0),
    set: count(({ rules }) => rules.has("includes-to-set")),
    collator: count(({ rules }) => rules.has("shared-collator")),
    fixes: tried.reduce((sum, { fixes }) => sum + fixes, 0),
    flawed: count(({ flaw }) => flaw),
  };
}

export type Tally = ReturnType<typeof tally>;

/** The smallest program found that has the same kind of flaw, and the flaw. */
export async function describeFlaw(found: Outcome): Promise<string> {
  let smallest = found;
  for (let smaller; (smaller = await shrinkOnce(smallest));) smallest = smaller;
  return `${smallest.sample.text}\n${smallest.flaw?.kind}: ${smallest.flaw?.detail}`;
}

/** fast-check would try one candidate at a time, each with a type checker of its own. */
async function shrinkOnce({ sample, flaw }: Outcome): Promise<Outcome | undefined> {
  const candidates = simplifications(sample.text).map((text): Sample => ({ ...sample, text }));
  while (candidates.length > 0) {
    const outcomes = await new Batch(candidates.splice(0, 40)).examine();
    const smaller = outcomes.find((outcome) => outcome.isWellTyped && outcome.flaw?.kind === flaw?.kind);
    if (smaller) return smaller;
  }
}
