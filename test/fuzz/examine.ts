// Looks for a fix that does harm to any of a batch of programs. A type checker is dear, so a batch shares one.
import ts from "typescript";
import { Insight } from "../../server/report/insight";
import type { Finding } from "../../server/report/report";
import { applyEdits } from "../../server/rewrite/text-edit";
import { flawOfEdits, flawOfLayout } from "../support/edits";
import { allFixes, compile, compileErrors, MAX_ROUNDS, reportOf, sourceOf } from "../support/program";
import { drive, type Trace } from "./driver";
import { PROJECT, type Sample } from "./programs";

/** A lazy edit adds no call and no pass, so this is far more than a fix can need. */
const FUEL = { before: 400, after: 800 };

export interface Flaw {
  /** Stays the same while a program shrinks. */
  readonly kind: "crash" | "edits" | "layout" | "compile error" | "behaviour" | "no end";
  readonly detail: string;
}

export interface Outcome {
  readonly sample: Sample;
  /** If not, it is outside the trust model and nothing was tried. */
  isWellTyped: boolean;
  /** The safe fixes that were applied alone. */
  fixes: number;
  lazyFixes: number;
  /** Of the safe findings. */
  readonly rules: Set<Finding["rule"]>;
  flaw?: Flaw;
}

/** A program's text after a safe fix, or after some rounds of hoist-all. */
interface Variant {
  readonly trial: Trial;
  readonly title: string;
  readonly text: string;
  readonly isHoistAll: boolean;
}

interface Trial {
  readonly outcome: Outcome;
  readonly original: ts.SourceFile;
  traces?: Trace[];
}

export async function examine(samples: readonly Sample[]): Promise<Outcome[]> {
  const { program, files, insight } = compileAll(samples);
  const outcomes = samples.map((sample, i): Outcome => {
    const isWellTyped = compileErrors(program, files[i]).length === 0;
    return { sample, isWellTyped, fixes: 0, lazyFixes: 0, rules: new Set() };
  });
  let variants = outcomes.flatMap((outcome, i) =>
    outcome.isWellTyped ? contained(outcome, () => firstVariants({ outcome, original: files[i] }, insight)) : [],
  );
  for (let round = 1; variants.length > 0; round++) variants = await tryVariants(variants, round);
  return outcomes;
}

function compileAll(samples: readonly Sample[]) {
  const entries = samples.map(({ extension, text }, i) => [`p${i}.${extension}`, text]);
  const program = compile({ ...PROJECT, ...Object.fromEntries(entries) });
  return { program, files: entries.map(([name]) => sourceOf(program, name)), insight: new Insight(program) };
}

function firstVariants(trial: Trial, insight: Insight): Variant[] {
  const { outcome, original } = trial;
  for (const finding of reportOf(insight, original, "low").findings) {
    if ("verdict" in finding && finding.verdict === "safe") outcome.rules.add(finding.rule);
  }
  const variants = allFixes(insight, original)
    .filter(({ verdict }) => verdict === "safe")
    .map(({ title, edits }): Variant => {
      const flaw = flawOfEdits(edits);
      if (flaw) outcome.flaw = { kind: "edits", detail: `"${title}" ${flaw}` };
      outcome.fixes++;
      if (edits.some(({ text }) => text.includes("??="))) outcome.lazyFixes++;
      return { trial, title, text: applyEdits(original.text, edits), isHoistAll: false };
    });
  variants.push(...nextRound(trial, original, insight));
  // Of equal texts the map keeps the last, so hoist-all goes on.
  return [...new Map(variants.map((variant) => [variant.text, variant])).values()];
}

function nextRound(trial: Trial, file: ts.SourceFile, insight: Insight): Variant[] {
  const { count, edits } = insight.hoistRound(file, "low");
  return count === 0 ? [] : [{ trial, title: "Hoist all", text: applyEdits(file.text, edits), isHoistAll: true }];
}

/** Returns the next round of each hoist-all that has one. */
async function tryVariants(variants: Variant[], round: number): Promise<Variant[]> {
  const { program, files, insight } = compileAll(
    variants.map(({ trial, text }) => ({ ...trial.outcome.sample, text })),
  );
  const next: Variant[] = [];
  for (const [i, { trial, title, text, isHoistAll }] of variants.entries()) {
    const { outcome } = trial;
    if (outcome.flaw || !outcome.isWellTyped) continue;
    const flaw: Flaw | undefined =
      round > MAX_ROUNDS ? { kind: "no end", detail: "does not end" } : await flawOf(trial, program, files[i]);
    if (flaw) outcome.flaw = { kind: flaw.kind, detail: `"${title}" ${flaw.detail}\n\n${text}` };
    else if (isHoistAll) next.push(...contained(outcome, () => nextRound(trial, files[i], insight)));
  }
  return next;
}

async function flawOf(trial: Trial, program: ts.Program, file: ts.SourceFile): Promise<Flaw | undefined> {
  const [error] = compileErrors(program, file);
  if (error) return { kind: "compile error", detail: `adds ${error}` };
  const blemish = flawOfLayout(trial.original, file);
  if (blemish) return { kind: "layout", detail: blemish };

  try {
    trial.traces ??= await drive(trial.original, FUEL.before);
  } catch (error) {
    // The compiler overlooks some early errors in JavaScript.
    if (!(error instanceof SyntaxError)) throw error;
    trial.outcome.isWellTyped = false;
    return undefined;
  }
  const after = await drive(file, FUEL.after).catch((error) => trial.traces!.map(() => [String(error)]));
  const difference = trial.traces.map((before, i) => before && differenceOf(before, after[i])).find(Boolean);
  return difference ? { kind: "behaviour", detail: `changes behaviour: ${difference}` } : undefined;
}

function differenceOf(before: readonly string[], after: Trace): string | undefined {
  if (!after) return "it no longer ends";
  for (let i = 0; i < Math.max(before.length, after.length); i++) {
    if (before[i] !== after[i]) return `event ${i + 1}\n  was ${before[i]}\n  is  ${after[i]}`;
  }
}

function contained(outcome: Outcome, analyze: () => Variant[]): Variant[] {
  try {
    return analyze();
  } catch (error) {
    outcome.flaw = { kind: "crash", detail: (error as Error).stack ?? String(error) };
    return [];
  }
}
