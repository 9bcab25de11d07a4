import { join } from "node:path";
import { checkCase } from "./cases/check";
import { caseFileNames, CASES_FOLDER, readCases } from "./support/cases";

for (const fileName of caseFileNames()) {
  describe(fileName, () => {
    for (const testCase of readCases(join(CASES_FOLDER, fileName))) it(testCase.name, () => checkCase(testCase));
  });
}
