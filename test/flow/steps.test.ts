import assert from "node:assert/strict";
import { graphsOf } from "./verify";

/** `x` is a read, `x←` a write, `[e]` an evaluation, and any other step goes by its kind. */
function stepsOf(code: string, name = "test.tsx") {
  return graphsOf(code, name)[0]
    .steps.map((step) => {
      const text = step.node.getText();
      if (step.kind === "read") return text;
      if (step.kind === "write") return `${text}←${step.source.kind}`;
      return step.kind === "evaluate" ? `[${text}]` : step.kind;
    })
    .join(" ");
}

describe("the order of steps", () => {
  const expected = {
    "a[b] = c": "a b c store [a[b] = c]",
    "a.p += b": "a [a.p] b store [a.p += b]",
    "x++": "x x←update [x++]",
    "(x as any) = a!": "a x←expression [(x as any) = a!]",
    "a.m(b, ...c)": "a [a.m] b c [a.m(b, ...c)]",
    "new A(b)": "A b [new A(b)]",
    "t`${a}${b}`": "t a b [t`${a}${b}`]",
    "({ [a]: b, c, ...d, m() { no } })": "a b c d [{ [a]: b, c, ...d, m() { no } }]",
    "<A p={b} {...c}><i />{d}</A>": "A b c [<i />] d [<A p={b} {...c}><i />{d}</A>]",
    "delete a[b]": "a b [delete a[b]]",
    "var a; let b; const c = d;": "b←undefined d c←expression",
    "const { a, [k]: [b = d] } = o;": "o destructure a←part k destructure d b←default",
    "[a.p, ...b] = o": "o destructure a store b←part [[a.p, ...b] = o]",
    "f(); function f() {}": "f←declaration f [f()]",
    "if (a) function f() {}": "a f←declaration",
    "for (const x of xs) y;": "xs advance x←element y",
    "for (var k = a in o);": "a k←expression o advance k←element",
    "try { a } catch (e) { b }": "a e←exception b",
    "using r = a; b;": "a r←expression b dispose",
    "@d class C extends B { [k](@p x) {} }": "d B p k declare C←declaration",
    "enum E { A = x++ }": "x x←update [x++] declare",
    "xs.map((x) => y)": "xs [xs.map] [(x) => y] advance x←parameter y return [xs.map((x) => y)]",
  };
  for (const [code, steps] of Object.entries(expected)) {
    it(`is right for ${code}`, () => assert.equal(stepsOf(code), steps));
  }

  it("has none for what only the compiler sees", () => {
    assert.equal(stepsOf("declare let a: T; declare class B {} type C = typeof d; function f(): void;"), "");
  });

  it("lets a handler see a variable both before and after each write", () => {
    const [{ blocks, steps }] = graphsOf("try { x = f(); x = g(); h(); } catch { x; }");
    const writes = steps.filter(({ kind }) => kind === "write");
    assert.equal(writes.length, 2);
    for (const write of writes) {
      assert.equal(blocks[write.block!].steps[0], write);
      assert.notEqual(blocks[write.block!].handler, undefined);
    }
  });
});
