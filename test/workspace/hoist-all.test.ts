import assert from "node:assert/strict";
import fc from "fast-check";
import { applyEdits, type TextEdit } from "../../server/edits/text-edit";
import { errorsAddedTo } from "../../server/workspace/projects/compile-errors";
import { hoistAll } from "../../server/workspace/projects/hoist-all";

describe("hoist-all", () => {
  it("joins the edits of its rounds into one list for the original text", () => {
    const round = fc.array(fc.record({ gap: fc.nat(6), length: fc.nat(4), text: fc.string({ maxLength: 5 }) }), {
      minLength: 1,
      maxLength: 5,
    });
    const property = fc.property(fc.array(round, { maxLength: 4 }), (rounds) => {
      const original = "abcdefghijklmnopqrstuvwxyz0123456789";
      let [expected, next] = [original, 0];
      const all = hoistAll(original, (text) => {
        const edits: TextEdit[] = [];
        for (const { gap, length, text: typed } of rounds[next++] ?? []) {
          const start = (edits.at(-1)?.end ?? -1) + 1 + gap;
          if (start + length <= text.length) edits.push({ start, end: start + length, text: typed });
        }
        expected = applyEdits(text, edits);
        return { count: edits.length, assumptions: [], edits };
      });
      assert.equal(applyEdits(original, all.edits), expected);
      assert.ok(all.edits.every(({ start, end }, i) => start <= end && (i === 0 || all.edits[i - 1].end < start)));
    });
    fc.assert(property, { numRuns: 1000, seed: 1 });
  });

  it("counts as new only the compile errors that were not there before", () => {
    const [old, reworded] = [
      { code: 1, message: "a is wrong" },
      { code: 1, message: "b is wrong" },
    ];
    assert.deepEqual(errorsAddedTo([old], [reworded]), []);
    assert.deepEqual(errorsAddedTo([old], [reworded, old]), ["TS1: b is wrong"]);
    assert.deepEqual(errorsAddedTo([old], [{ code: 2, message: "other" }]), ["TS2: other"]);
  });
});
