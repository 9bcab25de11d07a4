import assert from "node:assert/strict";
import { applyEdits } from "../../server/edits/text-edit";
import { Insight } from "../../server/report/insight";
import { compile, compileErrors, sourceOf } from "../support/program";

function afterOneRound(text: string, minPayoff: "low" | "medium" = "medium"): string {
  const program = compile({ "a.ts": text });
  const fixed = applyEdits(text, new Insight(program).hoistRound(sourceOf(program, "a.ts"), { minPayoff }).edits);
  const after = compile({ "a.ts": fixed });
  assert.deepEqual(compileErrors(after, sourceOf(after, "a.ts")), []);
  return fixed;
}

describe("a round of hoists", () => {
  it("builds one Set for two searches of one array", () => {
    const fixed = afterOneRound(
      "export function f(xs: number[], ids: number[]) { for (const x of xs) console.log(ids.includes(x), ids.includes(-x)); }",
    );
    assert.match(fixed, /\{ const idSet = new Set\(ids\); for .*\(idSet\.has\(x\), idSet\.has\(-x\)\)/);
  });

  it("builds a Set for each of two arrays", () => {
    const fixed = afterOneRound(
      "export function f(xs: number[], ids: number[], keys: number[]) { for (const x of xs) console.log(ids.includes(x), keys.includes(x)); }",
    );
    assert.match(fixed, /\(idSet\.has\(x\), keySet\.has\(x\)\)/);
  });

  it("names lookups after the map and the key", () => {
    const fixed = afterOneRound(
      "export function f(xs: number[], rates: Map<string, number>, fees: Map<string, number>, currency: string) { for (const x of xs) console.log(x, rates.get(currency), fees.get(currency)); }",
      "low",
    );
    assert.match(fixed, /\(x, rateForCurrency, feeForCurrency\)/);
  });
});
