import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { NESTED } from "../view/support";
import { ROOT, Sandbox } from "./support";

const listing = (name: string) => readFileSync(join(ROOT, "test/fixtures/listings", name), "utf8");

describe("loop-insight graph", () => {
  const sandbox = Sandbox.project({
    "a.flow": listing("a.flow"),
    "b.flow": listing("b.flow"),
    "c.flow": listing("c.flow"),
    "utf-16.flow": Buffer.from(`\uFEFF${listing("b.flow").replaceAll("\n", "\r\n")}`, "utf16le"),
    "broken.flow": "a -> b\nb c\n",
    "empty.flow": "",
    "dead.flow": "a -> b\nc -> a\n",
    "controls.flow": "a\n  | \x1b[2J\x9b",
    "nested.ts": NESTED,
    "callbacks.ts":
      "export function f(xs: number[], o: { map(f: () => void): void }) {\n  xs.map(() => 1);\n  o.map(() => {});\n}",
    "notes.txt": "",
  });
  function graph(...args: string[]) {
    const { status, stdout, stderr } = sandbox.run("graph", ...args);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
    return stdout;
  }
  const json = (target: string) => JSON.parse(graph(target, "--format", "json"));
  const loopsOf = ({ loops }: { loops: { header: string; blocks: string[]; depth: number }[] }) =>
    loops.map(({ header, blocks, depth }) => `${header} at ${depth}: ${blocks}`).sort();

  it("gives the known answers for graph A", () => {
    const a = json("a.flow");
    assert.deepEqual(a.idom, { 2: "1", 3: "1", 4: "3", 5: "4", 6: "4", 7: "4", 8: "7", 9: "8", 10: "8" });
    assert.deepEqual(
      [a.preorder, a.postorder, a.breadthFirstOrder].map((order) => order.join(" ")),
      ["1 2 3 4 5 7 8 9 10 6", "9 10 8 7 5 6 4 3 2 1", "1 2 3 4 5 6 7 8 9 10"],
    );
    assert.deepEqual(loopsOf(a), [
      "1 at 1: 1,2,3,4,5,6,7,8,9,10",
      "3 at 2: 3,4,5,6,7,8,10",
      "4 at 3: 4,5,6,7,8,10",
      "7 at 4: 7,8,10",
    ]);
    assert.equal(a.reducible, true);
  });

  it("gives the known answers for graph B, however it was saved", () => {
    for (const b of [json("b.flow"), json("utf-16.flow")]) {
      assert.equal(Object.values(b.idom).join(" "), "1 2 2 4 4 4 5 8 9 7 4");
      assert.deepEqual(loopsOf(b), ["2 at 1: 2,3,4", "5 at 1: 5,8,9,10", "8 at 2: 8,9"]);
    }
  });

  it("gives all that is known of graph C", () => {
    const edge = (from: string, to: string, kind: string) => ({ from, to, class: kind, back: false, label: null });
    const improper = { kind: "improper", parts: ["2", "3"] };
    assert.deepEqual(json("c.flow"), {
      title: "c.flow",
      entry: "1",
      blocks: ["1", "2", "3"].map((name) => ({ name, code: [] })),
      edges: [edge("1", "2", "tree"), edge("1", "3", "forward"), edge("2", "3", "tree"), edge("3", "2", "retreating")],
      preorder: ["1", "2", "3"],
      postorder: ["3", "2", "1"],
      breadthFirstOrder: ["1", "2", "3"],
      idom: { 2: "1", 3: "1" },
      ipdom: { 1: "3", 2: "3" },
      loops: [],
      reducible: false,
      improperRegions: [{ blocks: ["2", "3"], entries: ["2", "3"] }],
      components: [["1"], ["2", "3"]],
      extendedBlocks: [["1"], ["2"], ["3"]],
      structure: [{ kind: "sequence", parts: ["1", 1] }, improper],
      intervals: [{ kind: "acyclic", parts: ["1", 1] }, improper],
    });
  });

  it("takes the function on the line, or else the one with the deepest loops", () => {
    assert.deepEqual(
      ["nested.ts:18", "nested.ts:18:3", "nested.ts"].map((target) => json(target).title),
      ["total", "total", "matches"],
    );
  });

  it("prints a listing that reads back as the same graph", () => {
    sandbox.write("printed.flow", graph("nested.ts:1"));
    const [printed, source] = [json("printed.flow"), json("nested.ts:1")];
    for (const field of ["blocks", "idom", "loops", "structure"]) assert.deepEqual(printed[field], source[field]);
    assert.equal(source.loops.length, 3);
  });

  it("prints DOT and SVG, of any view", () => {
    assert.match(graph("b.flow", "--format", "dot"), /^digraph \{[^]*subgraph[^]*\}\n$/);
    assert.match(graph("b.flow", "--format", "svg", "--view", "structure"), /^<svg xmlns[^]*self-loop[^]*<\/svg>\n$/);
  });

  it("asks the types what is invariant, and which callbacks are loops", () => {
    assert.match(graph("nested.ts", "--format", "svg"), /<rect class="invariant safe"/);
    assert.equal(json("callbacks.ts:1").loops.length, 1);
  });

  it("sends no control character to the terminal", () => {
    assert.match(graph("controls.flow"), /\| \\u001b\[2J\\u009b\n/);
    assert.deepEqual(json("controls.flow").blocks[0].code, ["\x1b[2J\x9b"]);
  });

  it("warns of a block that it leaves out", () => {
    const { status, stderr } = sandbox.run("graph", "dead.flow");
    assert.equal(status, 0);
    assert.match(stderr, /^warning: dead.flow:2:1: No path leads from the entry/);
  });

  const faults = {
    "broken.flow": /broken.flow:2:3: Expected "->"/,
    "empty.flow": /There is no graph/,
    "missing.ts:3": /cannot read "missing.ts": no such file/,
    "nested.ts:0": /has no line 0/,
    "nested.ts:26": /has no line 26; its last is 25/,
    "notes.txt": /neither TypeScript, JavaScript nor a .flow listing/,
    ".": /cannot read "."/,
    "a.flow --format png": /Allowed choices are flow, dot, svg, json/,
    "a.flow --view loops": /--view needs --format dot or --format svg/,
  };
  for (const [args, message] of Object.entries(faults)) {
    it(`explains what is wrong with ${args}`, () => {
      const { status, stdout, stderr } = sandbox.run("graph", ...args.split(" "));
      assert.deepEqual({ status, stdout }, { status: 2, stdout: "" });
      assert.match(stderr, message);
    });
  }
});
