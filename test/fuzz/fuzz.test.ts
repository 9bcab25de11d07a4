import assert from "node:assert/strict";
import { createBatch, describeFlaw, tally } from "./campaign";
import type { Outcome } from "./examine";
import { type HazardName, HAZARDS } from "./hazards";

describe("random programs", () => {
  const outcomes: Outcome[] = [];

  for (const seed of [1, 2]) {
    it(`are not harmed by any safe fix (seed ${seed})`, async () => {
      outcomes.push(...(await createBatch(seed).examine()));
      const flawed = outcomes.find(({ flaw }) => flaw);
      if (flawed) assert.fail(await describeFlaw(flawed));
    });
  }

  for (const hazard of Object.keys(HAZARDS) as HazardName[]) {
    it(`are not harmed in a project with ${hazard}`, async () => {
      const found = await createBatch(1, hazard, 60).examine();
      const flawed = found.find(({ flaw }) => flaw);
      if (flawed) assert.fail(await describeFlaw(flawed));
      assert(tally(found).fixed > 10, JSON.stringify(tally(found)));
    });
  }

  it("mostly compile, and get fixes of every kind", () => {
    const counts = tally(outcomes);
    const message = JSON.stringify(counts);
    assert(counts.discarded < counts.programs / 10, message);
    assert(counts.fixed > counts.programs / 3, message);
    assert(counts.lazy > 0 && counts.set > 0 && counts.collator > 0, message);
  });
});
