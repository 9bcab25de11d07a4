// What ten times the input costs: parsing, the outline, the report on every loop, and a round of hoist-all.
import assert from "node:assert/strict";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Insight } from "../../server/report/insight";
import { shapesOf } from "../../server/workspace/loop-shapes";
import { Outline } from "../../server/workspace/outline";
import { compile, reportOf, sourceOf, STRICT } from "../../test/support/program";
import { median, printTable, rounded } from "../figures";
import { PROGRAMS } from "./programs";

const ROUNDS = 3;
/** A small library, since its share of the work does not grow. */
const OPTIONS = { ...STRICT, lib: ["lib.es2016.d.ts"] };

export function run(): void {
  const rows = [["ten times the…", "sizes", "time", "ratio", "memory held", "ratio"]];
  for (const { name, size, text } of PROGRAMS) {
    measure(text(size));
    const rounds = Array.from({ length: ROUNDS }, () => [measure(text(size)), measure(text(size * 10))]);
    const cells = (key: "milliseconds" | "megabytes", unit: string) => {
      const [small, large] = [0, 1].map((which) => median(rounds.map((round) => round[which][key])));
      return [`${rounded(small)} → ${rounded(large)} ${unit}`, `${rounded(large / small)}×`];
    };
    rows.push([name, `${size} → ${rounded(size * 10)}`, ...cells("milliseconds", "ms"), ...cells("megabytes", "MB")]);
  }
  printTable(rows);
}

function measure(text: string): { milliseconds: number; megabytes: number } {
  // The compiler holds on to a part of the last program, so each run starts after an empty one.
  compile({ "main.ts": "" }, OPTIONS).getTypeChecker();
  const heapBefore = heapInUse();
  const start = performance.now();
  const outline = new Outline("main.ts", text, shapesOf);
  const program = compile({ "main.ts": text }, OPTIONS);
  const [file, insight] = [sourceOf(program, "main.ts"), new Insight(program)];
  const { loops, findings } = reportOf(insight, file, "medium");
  const { count } = insight.hoistRound(file, "medium");
  const milliseconds = performance.now() - start;
  const megabytes = (heapInUse() - heapBefore) / 2 ** 20;
  // These also keep everything alive until the heap has been measured.
  assert.ok(count > 0 && insight.explain(file, findings[0].span.start));
  assert.equal(outline.shapes.length, loops.length);
  return { milliseconds, megabytes };
}

function heapInUse(): number {
  setFlagsFromString("--expose-gc");
  // What a weak map holds goes only in a later collection than its key.
  for (let pass = 0; pass < 3; pass++) runInNewContext("gc")();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
