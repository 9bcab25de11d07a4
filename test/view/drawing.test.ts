import assert from "node:assert/strict";
import { instance } from "@viz-js/viz";
import fc from "fast-check";
import * as trees from "../../server/view/tree-diagrams";
import type { Diagram } from "../../server/view/diagram";
import { pictureOf, printedFormOf } from "../../server/view/drawing";
import { flowDiagramOf } from "../../server/view/flow-diagrams";
import { layoutOf, type Rectangle } from "../../server/view/layout";
import { originOfCode, originOfListing } from "../../server/view/origin";
import { outlineLayoutOf } from "../../server/view/outline-layout";
import { subjectOf } from "../../server/view/subject";
import { VIEWS } from "../../shared/flow-view";
import { anyGraph, forAllGraphs } from "../graph/graphs";
import { HUGE, MARKUP, NESTED, textOfGraph } from "./support";

const at = (text: string, place?: string) =>
  originOfCode("a.ts", text, place === undefined ? place : text.indexOf(place), { loops: [], findings: [] });
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"' };
const unescaped = (markup: string) =>
  markup.replace(/<[^>]*>/g, "").replace(/&#?(\w+);/g, (_, name) => ENTITIES[name] ?? String.fromCharCode(name));
const countOf = (svg: string, text: string) => svg.split(text).length - 1;

describe("the function that is shown", () => {
  const text = `const limit = 1;
export const arrow = (xs) => {
  for (const x of xs) later(() => x);
  const pick = (y) => y;
  for (const y of [function unused() {}]);
};
class A {
  /** Comment. */
  method() { while (a) while (b); }
}`;
  const titles = {
    "const limit": "top level",
    "export const arrow": "arrow",
    "  for (const x": "arrow",
    "later(": "arrow",
    "x);\n": "anonymous function",
    "const pick": "pick",
    "for (const y": "arrow",
    "  method": "A.method",
  };
  for (const [place, title] of Object.entries(titles)) {
    it(`is ${title} at ${JSON.stringify(place)}`, () =>
      assert.equal(subjectOf(at(text, place)).facts.listing.title, title));
  }

  it("is the one with the deepest loops when no place is given", () => {
    assert.equal(subjectOf(at(text)).facts.listing.title, "A.method");
  });
});

describe("the picture of the flow", () => {
  it("marks each loop's region, header, preheader, back edges and exits", async () => {
    const { svg, notes } = await pictureOf(at(NESTED, "for"), "flow");
    const parts = ["group", "box header", "box preheader", "arrow back", "arrow exit", "arrow back exit"];
    assert.deepEqual(
      parts.map((part) => countOf(svg, `class="${part}`)),
      [3, 3, 3, 5, 2, 2],
    );
    assert.deepEqual(notes, ["13 blocks, 3 loops, reducible."]);
  });

  it("names the block at the cursor, and the code that a click on it selects", async () => {
    const { current, spans } = await pictureOf(at(NESTED, "push"), "flow");
    assert.equal(NESTED.slice(spans[current!].start, spans[current!].end), "found.push({ item, rule });");
  });

  it("highlights an invariant, even across lines and far to the right", () => {
    const invariant = "new Set(\n ids /* all */\n)";
    const text = `while (a) use(${"argument, ".repeat(7)}${invariant}.size);`;
    const span = { start: text.indexOf(invariant), end: text.indexOf(".size") };
    const { boxes } = flowDiagramOf(
      subjectOf({ ...at(text, "while"), invariants: [{ span, message: "", verdict: "safe" }] }),
    );
    const marked = boxes.flatMap(({ lines }) => lines.flat()).filter((run) => run.invariant);
    assert.equal(marked.map((run) => run.text).join(""), "new Set(ids /* all */)");
  });

  it("shades an irreducible region", async () => {
    const { svg, notes } = await pictureOf(originOfListing("c.flow", "1 -> 2, 3\n2 -> 3\n3 -> 2"), "flow");
    assert.equal(countOf(svg, 'class="group improper"'), 1);
    assert.deepEqual(notes, ["3 blocks, 0 loops, irreducible: T1 and T2 leave 3 nodes."]);
  });

  it("puts each box inside its regions and outside the others, and points each arrow at its target", async () => {
    const holds = (outer: Rectangle, [x, y]: readonly number[], slack = 0) =>
      Math.abs(x - outer.x - outer.width / 2) <= outer.width / 2 + slack &&
      Math.abs(y - outer.y - outer.height / 2) <= outer.height / 2 + slack;
    const property = fc.asyncProperty(anyGraph, async (graph) => {
      const diagram = flowDiagramOf(subjectOf(originOfListing("a.flow", textOfGraph(graph))));
      const layout = await layoutOf(diagram);
      const placeOf = (id: string) => layout.boxes[diagram.boxes.findIndex((box) => box.id === id)];
      for (const box of diagram.boxes) {
        const around = [];
        for (let { group } = box; group; group = group.parent) around.unshift(group);
        const { x, y } = placeOf(box.id);
        assert.deepEqual(
          diagram.groups.filter((_, index) => holds(layout.groups[index], [x + 5, y + 5])),
          around,
        );
      }
      const drawn = [...diagram.arrows.entries()].filter(([, { kind }]) => kind !== "order");
      assert.equal(drawn.length, graph.successors.flat().length);
      for (const [index, { from, to }] of drawn) {
        const { points, tip } = layout.routes[index]!;
        assert.ok(holds(placeOf(from), points[0], 3) && holds(placeOf(to), tip, 3));
      }
    });
    await fc.assert(property, { numRuns: 300, seed: 1 });
  });
});

describe("every view", () => {
  for (const view of VIEWS) {
    it(`draws any graph as ${view}`, async () => {
      const property = fc.asyncProperty(anyGraph, async (graph) => {
        const { svg, current } = await pictureOf(originOfListing("a.flow", textOfGraph(graph), 0), view);
        assert.doesNotMatch(svg, /NaN|undefined/);
        assert.ok(svg.includes(`id="${current}"`));
        if (view !== "loops") assert.equal(countOf(svg, 'id="block-'), graph.size);
      });
      await fc.assert(property, { numRuns: 60, seed: 2 });
    });
  }
});

describe("a tree", () => {
  it("is drawn with each box on a row of its own, indented under its parent", () => {
    forAllGraphs((graph) => {
      const subject = subjectOf(originOfListing("a.flow", textOfGraph(graph)));
      for (const diagram of Object.values(trees).map((diagramOf) => diagramOf(subject))) {
        const { boxes } = outlineLayoutOf(diagram);
        boxes.slice(1).forEach(({ y }, row) => assert.ok(y > boxes[row].y + boxes[row].height));
        for (const arrow of diagram.arrows) {
          const [from, to] = [arrow.from, arrow.to].map((id) => diagram.boxes.findIndex((box) => box.id === id));
          assert.equal(
            boxes.slice(0, to).findLastIndex(({ x }) => x < boxes[to].x),
            from,
          );
        }
      }
    });
  });
});

describe("source text", () => {
  const origin = at(`function f() { ${MARKUP}\n "\u0007\u202E\uD800" }`, "f()");

  it("stays text in SVG", async () => {
    const svg = await printedFormOf(origin, "svg", "flow");
    assert.ok(unescaped(svg).includes(MARKUP));
    assert.doesNotMatch(svg.replaceAll("\n", ""), /<script|\]\]>|[\p{Cc}\p{Cs}\u202E]/u);
  });

  it("stays text in DOT", async () => {
    const dot = await printedFormOf(origin, "dot", "flow");
    const svg = (await instance()).renderString(dot, { format: "svg" });
    assert.equal(countOf(svg, 'class="node"'), 3);
    assert.ok(unescaped(svg).includes(MARKUP));
  });
});

describe("a function of 2,000 blocks", () => {
  const shownIn = ({ boxes }: Diagram) => boxes.flatMap(({ blocks }) => blocks).sort((a, b) => a - b);

  it("is folded, except near the cursor", () => {
    for (const place of ["x > 0", "x > 250", "return"]) {
      const subject = subjectOf(at(HUGE, place));
      const diagram = flowDiagramOf(subject);
      assert.ok(subject.facts.graph.size > 2000 && diagram.boxes.length < 100);
      assert.deepEqual(shownIn(diagram), [...subject.facts.graph.successors.keys()]);
      assert.notEqual(diagram.boxes.find(({ blocks }) => blocks.includes(subject.focus!))!.kind, "folded");
    }
  });

  it("opens a fold that is clicked", async () => {
    const fold = /id="(block-\d+)" class="box folded/.exec((await pictureOf(at(HUGE, "x > 0"), "flow")).svg)![1];
    const { svg, current } = await pictureOf(at(HUGE, "x > 0"), "flow", fold);
    assert.equal(current, fold);
    assert.match(svg, new RegExp(`id="${fold}" class="box (?!folded)`));
  });

  it("gets a clear message for a tree, and is whole in DOT", async () => {
    await assert.rejects(pictureOf(at(HUGE), "dominators"), /would have 20\d\d boxes, and the limit is 1000/);
    const nested = Array.from({ length: 1002 }, (_, i) => `B${i} -> B${i + 1}${i > 500 ? `, B${1001 - i}` : ""}`);
    await assert.rejects(printedFormOf(originOfListing("a.flow", nested.join("\n")), "json", "flow"), /500 deep/);
    assert.ok(countOf(await printedFormOf(at(HUGE), "dot", "flow"), "subgraph") === 500);
  });
});
