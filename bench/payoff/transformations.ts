// How much faster each transformation makes a loop that suits it.
import assert from "node:assert/strict";
import { applyEdits } from "../../server/edits/text-edit";
import { TRANSFORMATIONS } from "../../server/rules/transformations/list";
import { compile, insightOf, sourceOf } from "../../test/support/program";
import { printTable, rounded } from "../figures";
import { compare, load } from "./speed-up";

const LINE = "for (let i = 0; i < from.length; i++)";
const NEST = "for (let x = 0; x < side; x++) for (let y = 0; y < side; y++)";

const LOOPS: Record<string, string> = {
  unswitch: `${LINE} if (isOn) to[i] = from[i] * 2; else to[i] = from[i];`,
  peel: `${LINE} to[i] = i === 0 ? 0 : from[i] - from[i - 1];`,
  unroll: `${LINE} to[i] = from[i] + 1;`,
  "reduce-strength": "for (let i = 0; i < (side * side) / 4; i++) to[i] = from[i * 4];",
  "drop-bounds-check": `${LINE} if (i >= 0 && i < from.length) to[i] = from[i];`,
  interchange: `${NEST} to[y * side + x] = from[y * side + x] + 1;`,
  tile: `${NEST} to[x * side + y] = from[y * side + x];`,
};

/** The first fits in the cache. Rows whose length is a power of two also compete for the same few lines of it. */
const SIDES = [100, 2000, 2048];

export function run(): void {
  printTable([
    ["transformation", "loop", ...SIDES.map((side) => `${side}² numbers`)],
    ...TRANSFORMATIONS.map(({ id }) => {
      const texts = textsOf(id);
      return [
        id,
        `\`${LOOPS[id].replace(/^(for \(.*?\+\+\) )+/, "")}\``,
        ...SIDES.map((side) => speedUpOf(texts, side)),
      ];
    }),
  ]);
}

function textsOf(id: string): string[] {
  const text = `export function run({ from, to, side, isOn }: { from: Float64Array; to: Float64Array; side: number; isOn: boolean }) {
  ${LOOPS[id]}
  return to[side + 2];
}`;
  const program = compile({ "loop.ts": text });
  const start = text.indexOf("for (");
  const fixes = insightOf(program).fixesAt(sourceOf(program, "loop.ts"), { start, end: start });
  const fix = fixes.find(({ transformation }) => transformation === id);
  assert(fix && !fix.refusal, fix?.refusal);
  return [text, applyEdits(text, fix.edits)];
}

function speedUpOf(texts: readonly string[], side: number): string {
  const from = Float64Array.from({ length: side * side }, (_, i) => i % 97);
  const inputs = texts.map(() => ({ from, to: new Float64Array(from.length), side, isOn: true }));
  const [before, after] = texts.map((text, position) => load(text, inputs[position]));
  const ratio = compare(before, after);
  assert.deepEqual(inputs[1].to, inputs[0].to);
  return `${rounded(ratio)}×`;
}
