import assert from "node:assert/strict";
import { TRANSFORMATIONS } from "../../server/rules/transformations/list";
import { examineNests } from "./nests/examine";

describe("random nests", () => {
  it("get every transformation, and are harmed by none", () => {
    const { flaws, offers } = examineNests(1, 70);
    assert.deepEqual(flaws.slice(0, 1), []);
    for (const { id } of TRANSFORMATIONS)
      assert(offers[`${id} safe`] || offers[`${id} assumed`], JSON.stringify(offers));
  });
});
