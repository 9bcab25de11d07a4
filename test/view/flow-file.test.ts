import assert from "node:assert/strict";
import { readListing } from "../../server/flow/read-listing";
import { limitNodesOf } from "../../server/graph/reducibility";
import { applyEdits } from "../../server/edits/text-edit";
import { FlowFile } from "../../server/view/flow-file";
import { forAllGraphs } from "../graph/graphs";
import { textOfGraph } from "./support";

function split(text: string) {
  const file = new FlowFile(text);
  const fix = file.fixAt(file.problems.find(({ kind }) => kind === "irreducible")!.span.start);
  return fix && applyEdits(text, fix.edits);
}

describe("splitting nodes in a .flow file", () => {
  it("keeps comments, code and line ends, and takes a free name", () => {
    assert.equal(
      split("a -> b,  c # fork\r\nb -> c\r\nc -> b, c.2\r\n  | work()"),
      "a -> b,  c.3 # fork\r\nb -> c\r\nc -> b, c.2\r\n  | work()\r\nc.3 -> b, c.2\r\n  | work()",
    );
  });

  it("leaves, region by region, a reducible graph with the same paths", () => {
    let splits = 0;
    forAllGraphs((before) => {
      let text = textOfGraph(before);
      for (; new FlowFile(text).problems.length > 0; splits++) text = split(text)!;
      const { graph, blocks } = readListing(text, "").listing!;
      const originalOf = (block: number) => parseInt(blocks[block].name);
      assert.equal(limitNodesOf(graph).length, 1);
      assert.equal(originalOf(graph.entry), before.entry);
      graph.successors.forEach((targets, block) => {
        assert.deepEqual(targets.map(originalOf), before.successors[originalOf(block)]);
      });
    });
    assert.ok(splits > 200);
  });

  it("is not offered where the copies would explode, and the warning says so", () => {
    const names = [...Array(20).keys()];
    const text = ["entry", ...names].map((name) => `${name} -> ${names}`).join("\n");
    assert.equal(split(text), undefined);
    assert.match(new FlowFile(text).problems[0].message, /unless that takes more than 200 copies/);
  });

  it("is not offered while the file has a syntax error", () => {
    assert.equal(split("a -> b, c\nb -> c\nc -> b,"), undefined);
  });
});
