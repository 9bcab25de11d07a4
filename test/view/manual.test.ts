import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { VIEWS } from "../../shared/flow-view";
import { applyEdits } from "../../server/edits/text-edit";
import { printedFormOf } from "../../server/view/drawing";
import { FlowFile } from "../../server/view/flow-file";
import { originOfCode, originOfListing } from "../../server/view/origin";

describe("docs/flow-graphs.md", () => {
  const manual = readFileSync(join(__dirname, "../../docs/flow-graphs.md"), "utf8");
  const [code, listing, irreducible, split] = [...manual.matchAll(/```(?:ts|flow)\n([^]*?)```/g)].map(
    ([, text]) => text,
  );

  it("shows the listing that is printed", async () => {
    assert.equal(
      await printedFormOf(originOfCode("a.ts", code, 0, { loops: [], findings: [] }), "flow", "flow"),
      listing,
    );
  });

  it("shows the split that is made", () => {
    assert.equal(applyEdits(irreducible, new FlowFile(irreducible).fixAt(irreducible.indexOf("2 -> 3"))!.edits), split);
  });

  it("names every view, and every field of the JSON", async () => {
    const json = JSON.parse(await printedFormOf(originOfListing("a.flow", listing), "json", "flow"));
    const names = [...VIEWS, ...[json, json.edges[0], json.loops[0]].flatMap((object) => Object.keys(object))];
    assert.deepEqual(
      names.filter((name) => !manual.includes(`\`${name}\``)),
      [],
    );
  });
});
