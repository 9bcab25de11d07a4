import assert from "node:assert/strict";
import fc from "fast-check";
import ts from "typescript";
import { Project } from "../../server/effects/project";
import type { Summary } from "../../server/effects/summary";
import { closureOf } from "../../server/graph/traversal";
import { compile, sourceOf, STRICT } from "../support/program";
import { runs } from "../workspace/keystrokes";

const FUNCTIONS = [0, 1, 2, 3, 4, 5];
const PARAMETERS = [0, 1, 2];

/** Each function assigns to a variable of its own, may write its first parameter, and hands its parameters on. */
const body = fc.record({
  writes: fc.boolean(),
  calls: fc.array(
    fc.record({
      callee: fc.constantFrom(...FUNCTIONS),
      args: fc.tuple(...PARAMETERS.map(() => fc.constantFrom(...PARAMETERS))),
    }),
    { maxLength: 3 },
  ),
});
type Body = typeof body extends fc.Arbitrary<infer T> ? T : never;

function textOf({ writes, calls }: Body, id: number): string {
  const statements = calls.map(({ callee, args }) => `f${callee}(${args.map((it) => `p${it}`)});`);
  const parameters = PARAMETERS.map((it) => `p${it}: { x: number }`);
  return `let v${id} = 0; function f${id}(${parameters}) { v${id}++; ${writes ? "p0.x = 1;" : ""} ${statements.join("")} }`;
}

function expectedWrites(bodies: readonly Body[], id: number): Set<string> {
  const reached = closureOf([id], (caller) => bodies[caller].calls.map(({ callee }) => callee));
  const handedOn = (holder: string) => {
    const [caller, parameter] = holder.split(" ").map(Number);
    return bodies[caller].calls.flatMap(({ callee, args }) =>
      PARAMETERS.filter((position) => args[position] === parameter).map((position) => `${callee} ${position}`),
    );
  };
  const isWritten = (parameter: number) => {
    const holders = closureOf([`${id} ${parameter}`], handedOn);
    return FUNCTIONS.some((other) => bodies[other].writes && holders.has(`${other} 0`));
  };
  return new Set([...[...reached].map((it) => `v${it}`), ...PARAMETERS.filter(isWritten).map((it) => `p${it}`)]);
}

function writesIn({ effects }: Summary): Set<string> {
  const names = effects.flatMap((effect) => {
    if (effect.kind === "write variable") return effect.variable.name;
    const objects = effect.kind === "write" ? effect.objects : [];
    return objects.map((it) =>
      typeof it === "object" && it.root.kind === "parameter" ? `p${it.root.index}` : "other",
    );
  });
  return new Set(names);
}

describe("the summary of a function in a recursion", () => {
  it("has the effects of all that it reaches and no others, in any order of asking", function () {
    this.timeout(0);
    const counts = { known: 0, pastCap: 0 };
    const order = fc.shuffledSubarray(FUNCTIONS, { minLength: FUNCTIONS.length });
    const property = fc.property(fc.tuple(...FUNCTIONS.map(() => body)), order, (bodies, asked) => {
      const program = compile({ "calls.ts": bodies.map(textOf).join("\n") }, { ...STRICT, lib: ["lib.es5.d.ts"] });
      const functions = sourceOf(program, "calls.ts").statements.filter(ts.isFunctionDeclaration);
      const { summaries } = new Project(program, {});
      for (const id of asked) {
        const summary = summaries.of(functions[id]);
        counts[summary ? "known" : "pastCap"]++;
        if (summary) assert.deepEqual(writesIn(summary), expectedWrites(bodies, id));
      }
    });
    fc.assert(property, runs(300));
    assert.ok(counts.pastCap < counts.known / 20, JSON.stringify(counts));
  });
});
