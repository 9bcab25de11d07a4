import assert from "node:assert/strict";
import ts from "typescript";
import { Project } from "../../server/effects/project";
import { compile, sourceOf, STRICT } from "../support/program";

/** `f0` calls `f1`, and so on. Each has a call that needs types, ahead of the call by name. */
function chain(length: number, link = (next: string) => `return text.trim() + ${next}(text);`) {
  const lines = Array.from({ length }, (_, index) => {
    const body = index === length - 1 ? "return text;" : link(`f${index + 1}`);
    return `export function f${index}(text: string): string { ${body} }`;
  });
  const program = compile({ "chain.ts": lines.join("\n") }, STRICT);
  const work = { typeQueries: 0 };
  const { summaries } = new Project(program, { giveWay: () => void work.typeQueries++ });
  const functions = sourceOf(program, "chain.ts").statements.filter(ts.isFunctionDeclaration);
  return { work, isKnown: (index: number) => summaries.of(functions[index]) !== undefined };
}

describe("the cap on the functions that a summary reaches", () => {
  const links = {
    "by name": undefined,
    "through an object": (next: string) => `return ({ next: ${next} }).next(text);`,
  };
  for (const [name, link] of Object.entries(links)) {
    it(`is 32, in any order of asking, for calls ${name}`, () => {
      const indices = Array.from({ length: 40 }, (_, index) => index);
      const expected = indices.map((index) => 40 - index <= 32);
      assert.deepEqual(indices.map(chain(40, link).isKnown), expected);
      assert.deepEqual(indices.reverse().map(chain(40, link).isKnown).reverse(), expected);
    });
  }

  it("is found without types if the calls are by name", () => {
    const [short, long] = [chain(32), chain(33)];
    assert.deepEqual([short.isKnown(0), long.isKnown(0)], [true, false]);
    assert.ok(short.work.typeQueries > 0);
    assert.equal(long.work.typeQueries, 0);
  });

  it("counts no call that cannot run", () => {
    assert.ok(chain(40, (next) => `return text; ${next}(text);`).isKnown(0));
    assert.ok(chain(40, (next) => `const later = () => ${next}(text); return text;`).isKnown(0));
  });
});
