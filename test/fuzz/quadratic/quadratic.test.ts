import assert from "node:assert/strict";
import { examineBatch } from "./batch";
import { GENERATORS } from "./programs";

describe("random quadratic loops", () => {
  it("mostly compile, get fixes of every rule, and are not harmed by them", () => {
    const outcomes = examineBatch(1);
    const harmed = outcomes.find(({ flaw }) => flaw);
    if (harmed) assert.fail(`${harmed.before}\n${harmed.after}\n${harmed.flaw}`);
    assert(outcomes.filter(({ isWellTyped }) => isWellTyped).length > outcomes.length * 0.9);
    for (const [rule, { mark }] of Object.entries(GENERATORS))
      assert(
        outcomes.some((outcome) => outcome.rule === rule && mark.test(outcome.after)),
        `No fix of ${rule}.`,
      );
  });
});
