// Applies all safe fixes to many functions at once, and runs each before and after. They share one file and one checker.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import lodash from "lodash";
import ts from "typescript";
import { applyEdits } from "../../../server/edits/text-edit";
import { compile, insightOf, MAX_ROUNDS, sourceOf, STRICT } from "../../support/program";
import { type Globals, toScript } from "../script";
import { show } from "../show";
import { createInput, GENERATORS, writeFunction } from "./programs";
import { pick, randomFrom } from "./random";

export const BATCH_SIZE = 250;
const SCENARIOS = 8;
/** Passes of loops and calls, for one run. A fix adds those that build its index. */
const FUEL = { before: 2_000, after: 8_000 };

const PRELUDE = readFileSync(join(__dirname, "../../fixtures/fuzz/quadratic.ts"), "utf8");
const OPTIONS = { ...STRICT, lib: ["lib.es2023.d.ts"] };

/** The engine names the method that was asked of a missing list, and a fix asks for another. */
const METHOD_OF_NOTHING = /\(reading '(find\w*|filter|some|every|indexOf|includes|reduce|values|map)'\)/g;

const LOTTERY = Object.entries(GENERATORS).flatMap(([rule, { share }]) => Array<string>(share).fill(rule));

export interface Outcome {
  /** The one whose generator wrote it. */
  readonly rule: string;
  readonly before: string;
  after: string;
  /** If not, it is outside the trust model and nothing was tried. */
  isWellTyped: boolean;
  flaw?: string;
}

/** The same seed gives the same batch. */
export function examineBatch(seed: number): Outcome[] {
  const random = randomFrom(seed);
  const outcomes = Array.from({ length: BATCH_SIZE }, (_, index): Outcome => {
    const rule = pick(random, LOTTERY);
    const before = writeFunction(`f${index}`, rule, random, seed % 4 > 0);
    return { rule, before, after: before, isWellTyped: true };
  });
  for (let round = 0, open = outcomes; open.length > 0; round++) open = fixOnce(open, round);

  const fixed = outcomes.filter(({ before, after, flaw }) => after !== before && !flaw);
  const [before, after] = (["before", "after"] as const).map((version) =>
    tracesOf(
      fixed.map((it) => it[version]),
      seed,
      FUEL[version],
    ),
  );
  fixed.forEach((outcome, index) => {
    const scenario = before[index].findIndex((trace, i) => trace !== undefined && trace !== after[index][i]);
    if (scenario >= 0) outcome.flaw = `was ${before[index][scenario]}\nis  ${after[index][scenario] ?? "endless"}`;
  });
  return outcomes;
}

/** Gives those that have changed. */
function fixOnce(outcomes: readonly Outcome[], round: number): Outcome[] {
  const program = compile({ "batch.ts": PRELUDE + outcomes.map(({ after }) => after).join("") }, OPTIONS);
  const file = sourceOf(program, "batch.ts");
  const starts = [...file.text.matchAll(/^export function f\d/gm)].map(({ index }) => index);
  const outcomeAt = (offset = 0) => outcomes[starts.findLastIndex((start) => start <= offset)];
  for (const { start, messageText } of [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]) {
    if (round === 0) outcomeAt(start).isWellTyped = false;
    else outcomeAt(start).flaw ??= `does not compile: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  }

  const edits = insightOf(program)
    .hoistRound(file, { minPayoff: "medium" })
    .edits.filter(({ start }) => start >= starts[0]);
  const texts = applyEdits(file.text, edits)
    .split(/^(?=export function f\d)/m)
    .slice(1);
  return outcomes.filter((outcome, index) => {
    if (!outcome.isWellTyped || outcome.flaw || outcome.after === texts[index]) return false;
    outcome.after = texts[index];
    if (round === MAX_ROUNDS) outcome.flaw = "the fixes do not come to an end";
    return !outcome.flaw;
  });
}

/** For each function and scenario, all that can be seen of a call. Undefined if it did not end. */
function tracesOf(functions: readonly string[], seed: number, maxFuel: number): (string | undefined)[][] {
  let fuel = 0;
  const tick = () => {
    if (--fuel < 0) throw new Error("Out of fuel");
  };
  const globals: Globals = { tick, console, Math, Date };
  const file = ts.createSourceFile("batch.ts", PRELUDE + functions.join(""), ts.ScriptTarget.ESNext, true);
  const { world, ...subjects } = toScript<Record<string, (input: unknown) => unknown>>(file)(globals, lodash);

  return Object.entries(subjects).map(([name, subject]) =>
    Array.from({ length: SCENARIOS }, (_, scenario) => {
      const identities = new Map<unknown, number>();
      const lines: string[] = [];
      const observe = (value: unknown) => void lines.push(show(value, identities));
      const input = createInput(
        randomFrom((seed * BATCH_SIZE + Number(name.slice(1))) * SCENARIOS + scenario),
        observe,
      );
      Object.assign(world, { calls: 0, kept: [] });
      fuel = maxFuel;
      try {
        observe(subject(input));
      } catch (error) {
        observe(error);
      }
      observe([world, input]);
      return fuel < 0 ? undefined : lines.join(" ").replace(METHOD_OF_NOTHING, "");
    }),
  );
}
