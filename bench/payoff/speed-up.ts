// Applies the product's own fix to a loop, and times the loop before and after.
import assert from "node:assert/strict";
import ts from "typescript";
import { applyEdits } from "../../server/edits/text-edit";
import { Insight } from "../../server/report/insight";
import type { Payoff } from "../../shared/payoff";
import { compile, reportOf, sourceOf } from "../../test/support/program";
import { median } from "../figures";
import { createInput, type Loop, programOf } from "./loops";

const ROUNDS = 9;
const ROUND_MS = 12;
const WARM_UP_MS = 60;

export interface SpeedUp {
  readonly payoff: Payoff;
  readonly form: "plain" | "lazy";
  /** The median of the rounds. Above 1, the fix is faster. */
  readonly ratio: number;
}

type Run = () => unknown;

/** Undefined if the product reports no safe fix there. */
export function measureSpeedUp(loop: Loop, isGuarded: boolean): SpeedUp | undefined {
  return measureProgram(programOf(loop, isGuarded), createInput(loop.passes ?? 1000, loop.size ?? 100), ["safe"]);
}

/** `marked` exports `run`, and has the code to fix between ⟦ and ⟧. Undefined without a fix of one of the `verdicts`. */
export function measureProgram(marked: string, input: object, verdicts: readonly unknown[]): SpeedUp | undefined {
  const [start, end] = [marked.indexOf("⟦"), marked.indexOf("⟧") - 1];
  const text = marked.replace(/[⟦⟧]/g, "");
  const program = compile({ "loop.ts": text });
  const file = sourceOf(program, "loop.ts");
  const insight = new Insight(program);
  const finding = reportOf(insight, file, "low").findings.find(({ span }) => span.start < end && start < span.end);
  if (!finding?.payoff || !verdicts.includes(finding.verdict)) return undefined;

  const fixed = applyEdits(
    text,
    insight
      .fixesAt(file, finding.span)
      .find(({ span }) => span.start === finding.span.start && span.end === finding.span.end)!.edits,
  );
  const [before, after] = [load(text, input), load(fixed, input)];
  assert.deepEqual(after(), before(), fixed);
  return { payoff: finding.payoff, form: fixed.includes("??=") ? "lazy" : "plain", ratio: compare(before, after) };
}

let copies = 0;

export function load(text: string, input: object): Run {
  // The engine shares what it has learnt between functions of equal text.
  const script = `${ts.transpile(text, { module: ts.ModuleKind.CommonJS })}\nreturn exports.run; // ${++copies}`;
  const run = new Function("exports", script)({});
  return () => run(input);
}

/** The two take turns, so that a busy moment of the machine hits both. */
export function compare(before: Run, after: Run): number {
  timePerRun(before, WARM_UP_MS);
  timePerRun(after, WARM_UP_MS);
  const ratios = Array.from({ length: ROUNDS }, () => timePerRun(before, ROUND_MS) / timePerRun(after, ROUND_MS));
  return median(ratios);
}

function timePerRun(run: Run, milliseconds: number): number {
  const start = processorTime();
  let runs = 0;
  // Batches double, so that reading the clock costs nothing beside a short run.
  for (let batch = 1; processorTime() - start < milliseconds; batch *= 2) {
    for (let i = 0; i < batch; i++) run();
    runs += batch;
  }
  return (processorTime() - start) / runs;
}

/** In milliseconds. Unlike the clock, it stands still while other programs run. */
function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
