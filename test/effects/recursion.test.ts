import assert from "node:assert/strict";
import fc from "fast-check";
import ts from "typescript";
import { Project } from "../../server/effects/project";
import { closureOf } from "../../server/graph/traversal";
import { compile, sourceOf, STRICT } from "../support/program";

const FUNCTIONS = [0, 1, 2, 3, 4, 5];

/** For each function, those that it calls. */
const callGraph = fc.tuple(...FUNCTIONS.map(() => fc.array(fc.constantFrom(...FUNCTIONS), { maxLength: 3 })));
const order = fc.shuffledSubarray(FUNCTIONS, { minLength: FUNCTIONS.length });

describe("the summary of a function in a recursion", () => {
  it("has the effects of all that it reaches and of no others, in any order of asking", () => {
    const property = fc.property(callGraph, order, (calls, asked) => {
      const text = calls.map(
        (callees, id) => `let v${id} = 0; function f${id}() { v${id}++; ${callees.map((it) => `f${it}();`).join("")} }`,
      );
      const program = compile({ "calls.ts": text.join("\n") }, { ...STRICT, lib: ["lib.es5.d.ts"] });
      const functions = sourceOf(program, "calls.ts").statements.filter(ts.isFunctionDeclaration);
      const { summaries } = new Project(program, {});
      for (const id of asked) {
        const { effects } = summaries.of(functions[id])!;
        const written = effects.flatMap((effect) => (effect.kind === "write variable" ? effect.variable.name : []));
        const reached = [...closureOf([id], (caller) => calls[caller])].map((other) => `v${other}`);
        assert.deepEqual(written.sort(), reached.sort());
      }
    });
    fc.assert(property, { numRuns: 300, seed: 1 });
  });
});
