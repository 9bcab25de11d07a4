// What ten times the input costs: parsing, the outline, the report on every loop with its dependencies, and a round of hoist-all.
import assert from "node:assert/strict";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { routinesWithLoops } from "../../server/flow/loops";
import { Insight, joined } from "../../server/report/insight";
import { NoGraphError } from "../../server/view/diagram";
import { printedFormOf } from "../../server/view/drawing";
import { FlowFile } from "../../server/view/flow-file";
import { originOfListing } from "../../server/view/origin";
import { shapesOf } from "../../server/workspace/outlines/loop-shapes";
import { Outline } from "../../server/workspace/outlines/outline";
import { compile, sourceOf, STRICT } from "../../test/support/program";
import { median, printTable, rounded, ROUNDS } from "../figures";
import { type Growing, LISTINGS, PROGRAMS } from "./programs";

/** A small library, since its share of the work does not grow. */
const OPTIONS = { ...STRICT, lib: ["lib.es2016.d.ts"] };

/** The arguments are parts of the names of the shapes to measure. */
export async function run(names: readonly string[]): Promise<void> {
  const isWanted = ({ name }: Growing) => names.length === 0 || names.some((part) => name.includes(part));
  const rows = [["ten times the…", "sizes", "processor time", "ratio", "memory held", "ratio"]];
  for (const { name, size, text } of PROGRAMS.filter(isWanted)) {
    measure(text(size));
    const rounds = Array.from({ length: ROUNDS }, () => [measure(text(size)), measure(text(size * 10))]);
    const cells = (key: "milliseconds" | "megabytes", unit: string) => {
      const [small, large] = [0, 1].map((which) => median(rounds.map((round) => round[which][key])));
      return [`${rounded(small)} → ${rounded(large)} ${unit}`, `${rounded(large / small)}×`];
    };
    rows.push([name, `${size} → ${rounded(size * 10)}`, ...cells("milliseconds", "ms"), ...cells("megabytes", "MB")]);
  }
  for (const { name, size, text } of LISTINGS.filter(isWanted)) {
    await timeOfListing(text(size));
    const [small, large] = [await timeOfListing(text(size)), await timeOfListing(text(size * 10))];
    const time = [`${rounded(small)} → ${rounded(large)} ms`, `${rounded(large / small)}×`];
    rows.push([name, `${rounded(size)} → ${rounded(size * 10)}`, ...time, "", ""]);
  }
  printTable(rows);
}

/** What an editor shows of it, and each form that `graph` prints without a layout. */
async function timeOfListing(text: string): Promise<number> {
  const start = processorTime();
  assert.ok(new FlowFile(text).explain(0));
  for (const format of ["flow", "dot", "json"] as const) {
    await printedFormOf(originOfListing("main.flow", text), format, "flow").catch((error: unknown) =>
      assert.ok(error instanceof NoGraphError),
    );
  }
  return processorTime() - start;
}

/** In milliseconds. */
function processorTime(): number {
  return process.cpuUsage().user / 1000;
}

/** Memory is what dropping the results gives back. The heap before a run would also count what V8 compiles in it. */
function measure(text: string): { milliseconds: number; megabytes: number } {
  const { milliseconds, heap } = analyse(text);
  // The compiler holds on to a part of the last program.
  compile({ "main.ts": "" }, OPTIONS).getTypeChecker();
  return { milliseconds, megabytes: (heap - heapInUse()) / 2 ** 20 };
}

function analyse(text: string): { milliseconds: number; heap: number } {
  const start = processorTime();
  const outline = new Outline("main.ts", text, shapesOf);
  const program = compile({ "main.ts": text }, OPTIONS);
  const [file, insight] = [sourceOf(program, "main.ts"), new Insight(program)];
  const judgements = routinesWithLoops(file).map((host) => insight.judge(host, "medium"));
  const { count } = insight.hoistRound(file, { minPayoff: "medium" });
  const milliseconds = processorTime() - start;
  const heap = heapInUse();
  // These also keep everything alive until the heap has been measured.
  const { loops, findings } = joined(judgements.map(({ report }) => report));
  assert.ok(count > 0 && insight.explain(file, findings[0].span.start));
  assert.equal(outline.shapes.length, loops.length);
  return { milliseconds, heap };
}

function heapInUse(): number {
  setFlagsFromString("--expose-gc");
  // What a weak map holds goes only in a later collection than its key.
  for (let pass = 0; pass < 3; pass++) runInNewContext("gc")();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
