import assert from "node:assert/strict";
import fc from "fast-check";
import ts from "typescript";
import { analyzedRoutineOf } from "../../server/syntax/callbacks";
import { type Routine, routineAround } from "../../server/syntax/routines";
import { findAll } from "../../server/syntax/nodes";
import { changeBetween } from "../../server/workspace/outlines/changes";
import { isLoopNode, type LoopNode, loopsOf, shapesOf } from "../../server/workspace/outlines/loop-shapes";
import { Outline } from "../../server/workspace/outlines/outline";
import { LARGE_FILE_LENGTH, PARSE_OPTIONS } from "../../server/workspace/outlines/regions";
import { skimmed } from "../../server/workspace/outlines/skim";
import { SAMPLERS } from "../../server/workspace/outlines/syntax-sampler";
import { keystroke, replaced, replacementsFor, runs } from "./keystrokes";

const SAMPLE = `
export function first(rows: number[][]) {
  for (const row of rows) { for (const x of row) if (x) break; }
  function inner() { while (a) { do { b(); } while (c); } }
  rows.forEach((row) => { for (const x of row) later(() => { for (;;) x; }); });
}
const terse = (xs) => xs.map((x) => x.filter((y) => y));
for (const k in table) use(k);
class Box<T> extends Base {
  field = items.map((x) => x);
  static { while (a) b(); }
  constructor(xs = ys.map((y) => y)) { for (const x of xs) x; }
  get size() { for (const x of this.xs) return x; }
  async *pull() { for await (const x of xs) yield x; }
}
const api = { a: 1, run() { switch (a) { case 1: go(function () { while (a) b; }); default: for (;;); } }, b: [() => { for (;;); }] };
promise.then(function () { while (a) b; }).then(async (x) => { try { for (;;) await x; } finally { while (b); } });
const text = \`a\${() => { for (;;); }}b\`, pick = a ? (x): T => { while (x); } : () => { while (y); };
namespace Space { export function last() { outer: for (;;) { for (;;) continue outer; } } }
`;
const JSX_SAMPLE = `${SAMPLE}const view = <ul onClick={() => { while (a) b; }}>text {function () { for (;;); }}</ul>;\n`;

/** The plain way: one parse of the whole text, and one graph for each host. */
function loopsFromScratch(fileName: string, text: string) {
  const byHost = new Map<Routine, LoopNode[]>();
  for (const node of findAll(ts.createSourceFile(fileName, text, PARSE_OPTIONS, true), isLoopNode)) {
    const host = analyzedRoutineOf(routineAround(node));
    byHost.set(host, [...(byHost.get(host) ?? []), node]);
  }
  const shapes = [...byHost].flatMap(([host, nodes]) => shapesOf(host, nodes));
  return shapes.sort((a, b) => a.span.start - b.span.start);
}

describe("the outline", () => {
  function graphsBuiltFor(before: string, after: string): string[] {
    const built: string[] = [];
    const outline = new Outline("a.ts", SAMPLE, (host, nodes) => {
      built.push(ts.isSourceFile(host) ? "file" : host.getText().slice(0, 14));
      return shapesOf(host, nodes);
    });
    built.length = 0;
    outline.update(SAMPLE.replace(before, after));
    return built;
  }

  it("builds the graph of the edited function only", () => {
    assert.deepEqual(graphsBuiltFor("b();", "b(1);"), ["function inner"]);
    assert.deepEqual(graphsBuiltFor("if (x) break;", "x;"), ["export functio"]);
    assert.deepEqual(graphsBuiltFor("yield x", "yield x + 1"), ["async *pull() "]);
  });

  it("does so while the function is half typed", () => {
    assert.deepEqual(graphsBuiltFor("b();", "b(c, "), ["function inner"]);
  });

  it("keeps the graphs of the functions in an edited top level", () => {
    assert.deepEqual(graphsBuiltFor("use(k)", "use(k, 1)"), ["file"]);
  });

  for (const [fileName, sample] of Object.entries({ "a.ts": SAMPLE, "a.tsx": JSX_SAMPLE, "a.js": JSX_SAMPLE })) {
    it(`agrees with a parse of the whole of ${fileName} after random edits`, () => {
      const property = fc.property(fc.array(keystroke, { minLength: 1, maxLength: 12 }), (keystrokes) => {
        let text = sample;
        const outline = new Outline(fileName, text, shapesOf);
        for (const stroke of keystrokes) {
          for (const replacement of replacementsFor(stroke, text)) {
            outline.update((text = replaced(text, replacement)));
            assert.deepEqual(outline.shapes, loopsFromScratch(fileName, text), text);
          }
        }
      });
      fc.assert(property, runs(60));
    });
  }

  it("starts depth again in a callback that turns out to be no loop", () => {
    const text = "for (;;) tree.map(() => { for (;;) xs.map((x) => x); });";
    const { shapes } = new Outline("a.ts", text, shapesOf);
    const depths = (rejected: number) => loopsOf(shapes, (start) => (start === rejected ? "no loop" : undefined));
    assert.deepEqual(
      depths(text.indexOf("map")).map(({ depth }) => depth),
      [1, 1, 2],
    );
  });
});

describe("a large file", () => {
  /** `«…»` marks what is to be blanked. */
  const marked = {
    "functions and methods":
      "function f(«a») {« return a; »} class A { m<T>(a: T): T[] {« if (a) { b(); } »} }\nconst g = (a) => {« a; »};",
    "a function beside a loop": "function f() { for (;;) { function g() {« return; »} } }",
    "no block with a jump": "for (;;) { if (a) { break; } switch (a) { case 1: return; } try {} catch (e) { break; } }",
    "no block after a comment": "for (;;) { if /* a */ (a) { break; } if // b\n(a) { break; } f(«a»)\n{ break; } }",
    "arguments and objects": "for (;;) { f(«a, g(b)»); new A(«{ a }»); o = {« a: f(b) »}; }",
    "no arguments or object with a loop": "f(a, xs.map((x) => g(«x»))); o = { m() { for (;;); } };",
    "no operand of a keyword": "for (;;) { if(a) return(b); else throw(c); await(d); } while(true);",
    "no brackets in the text of JSX": "for (;;) v = <p>a(<b />) c = {<b />}</p>;",
    "no callback": "xs.map(function (x) { throw x; }); Array.from({ length }, (x) => { throw x; });",
    "no function with a loop in its parameters": "function f(a = xs.map((x) => x)) { return a; }",
    "no loop behind a comment": "function f() { for /**/ (;;); } function g() { xs. /**/ map((x) => x); }",
    "past brackets in literals":
      "function f() {« \"}\"; '{\\''; /* } */ x = /[/}]\\}/; y = a / b / `}${{ a: `{` }.a}(`; // }\n»}",
    "nothing if brackets do not match": "function f() { a; } function g() { if (a) /}/.test(b); }",
    "nothing around a string of millions of escapes": `function f() { "${"\\n".repeat(9_000_000)}"; }`,
  };
  for (const [name, source] of Object.entries(marked)) {
    it(`is skimmed: ${name}`, () => {
      const expected = source.replace(/«([^]*?)»/g, (_, body: string) => " ".repeat(body.length));
      assert.equal(skimmed(source.replace(/[«»]/g, "")), expected);
    });
  }

  it("has the same loops, and those that are typed into a skimmed function", () => {
    const text = `${SAMPLE}function plain() { function inner() { b(); } }\n//${"-".repeat(LARGE_FILE_LENGTH)}`;
    assert.doesNotMatch(skimmed(text), /inner\(\) \{ b/);
    const outline = new Outline("a.ts", text, shapesOf);
    assert.deepEqual(outline.shapes, loopsFromScratch("a.ts", text));
    const edited = text.replace("inner() { b", "inner() { while (a) b");
    outline.update(edited);
    assert.deepEqual(outline.shapes, loopsFromScratch("a.ts", edited));
  });

  it("follows a warm-up on code without syntax errors", () => {
    for (const [fileName, text] of Object.entries(SAMPLERS)) {
      const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest);
      assert.deepEqual(Reflect.get(file, "parseDiagnostics"), [], fileName);
    }
  });
});

describe("the change between two texts", () => {
  it("turns one into the other, and could not be shorter", () => {
    const piece = fc.tuple(fc.constantFrom("a", "ab", "b"), fc.nat(5000)).map(([text, times]) => text.repeat(times));
    const property = fc.property(piece, piece, piece, piece, (head, old, typed, tail) => {
      const [before, after] = [head + old + tail, head + typed + tail];
      const { start, oldEnd, newEnd } = changeBetween(before, after);
      assert.equal(before.slice(0, start) + after.slice(start, newEnd) + before.slice(oldEnd), after);
      assert.ok(start <= oldEnd && oldEnd - start <= old.length);
    });
    fc.assert(property, runs(100));
  });
});
