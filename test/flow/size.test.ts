import assert from "node:assert/strict";
import ts from "typescript";
import { buildFlowGraph } from "../../server/flow/build";
import { printListing } from "../../server/flow/listing";
import { listingOf } from "../../server/flow/listing-of-routine";
import { parse, verify } from "./verify";

const SIZE = 5000;
const repeat = (part: (index: number) => string, separator = "", count = SIZE) =>
  Array.from({ length: count }, (_, index) => part(index)).join(separator);

/** The compiler's parser recurses along `else if` and `?:`, so these are parsed link by link and then joined. */
function chainOf(link: string, field: string, nodeOf: (top: ts.Statement) => ts.Node) {
  const file = parse(repeat(() => link, "\n"));
  const links = file.statements.map(nodeOf);
  links.slice(1).forEach((next, index) => {
    Object.assign(links[index], { [field]: next });
    Object.assign(next, { parent: links[index] });
  });
  return Object.assign(file, { statements: file.statements.slice(0, 1) });
}

describe("the builder needs no stack for", () => {
  const shapes: Record<string, [text: string, leastBlocks: number]> = {
    "a long sum": [`x = ${repeat((n) => `a${n}`, " + ")}`, 3],
    "a long condition": [`while (${repeat((n) => `a${n}`, " && ")}) f();`, SIZE],
    "a long chain of ??": [`x = ${repeat((n) => `a${n}`, " ?? ")}`, SIZE],
    "a long method chain": [`a${repeat(() => ".m(b)")}`, 3],
    "a long optional chain": [`a${repeat(() => "?.p")}`, SIZE],
    "a long chain of callback loops": [`a${repeat(() => ".map((x) => x)")}`, SIZE],
    "a long switch": [`switch (x) { ${repeat((n) => `case ${n}: f(); break;`)} }`, SIZE],
    "a long run of loops": [repeat(() => "while (a) f();"), SIZE],
    "a long run of resources": [`{ ${repeat((n) => `using r${n} = f();`)} }`, SIZE],
    "a long try block": [`try { ${repeat(() => "x = f();")} } catch { g(); }`, SIZE],
  };
  for (const [name, [text, leastBlocks]] of Object.entries(shapes)) {
    it(name, () => {
      const flow = buildFlowGraph(parse(text), () => true);
      verify(flow);
      assert.ok(flow.graph.size >= leastBlocks);
      assert.ok(printListing(listingOf(flow)).length < 200 * flow.graph.size);
    });
  }

  it("a long else-if chain", () => {
    const flow = buildFlowGraph(chainOf("if (a) f();", "elseStatement", (top) => top));
    verify(flow);
    assert.equal(flow.blocks.filter(({ branch }) => branch).length, SIZE);
  });

  it("a long chain of ?:", () => {
    const expressionOf = (top: ts.Statement) => (top as ts.ExpressionStatement).expression;
    const flow = buildFlowGraph(chainOf("a ? b : c;", "whenFalse", expressionOf));
    verify(flow);
    assert.equal(flow.blocks.filter(({ branch }) => branch).length, SIZE);
  });
});
