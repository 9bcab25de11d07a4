import { join } from "node:path";
import type * as Check from "./cases/check";
import { caseFileNames, CASES_FOLDER, readCases } from "./support/cases";
import { loadShipped } from "./support/shipped";

describe("the cases", () => {
  let shipped: typeof Check;
  before(async () => (shipped = await loadShipped(require.resolve("./cases/check"))));

  for (const fileName of caseFileNames()) {
    describe(fileName, () => {
      for (const testCase of readCases(join(CASES_FOLDER, fileName)))
        it(testCase.name, () => shipped.checkCase(testCase));
    });
  }
});
