// Looks for a fix that does harm to any of a batch of programs. A type checker is dear, so a batch shares one.
import type ts from "typescript";
import { applyEdits } from "../../server/edits/text-edit";
import { Insight } from "../../server/report/insight";
import type { Finding } from "../../server/report/report";
import { isOlderThan } from "../../server/types/features";
import { flawOfEdits, flawOfLayout } from "../support/edits";
import { allFixes, compile, compileErrors, MAX_ROUNDS, reportOf, sourceOf, STRICT } from "../support/program";
import { drive, type Trace } from "./driver";
import { HAZARDS } from "./hazards";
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
  readonly original: Original;
}

/** What is known of a program, whatever the analysis says about it. */
interface Original {
  readonly sample: Sample;
  readonly file: ts.SourceFile;
  readonly isWellTyped: boolean;
  /** The texts that have been found to be as good as it. */
  readonly cleared: Set<string>;
  traces?: Trace[];
}

export class Batch {
  private readonly program: ts.Program;
  private readonly originals: Original[];

  constructor(samples: readonly Sample[]) {
    const { program, files } = compileAll(samples);
    this.program = program;
    this.originals = files.map((file, i) => ({
      sample: samples[i],
      file,
      isWellTyped: compileErrors(program, file).length === 0,
      cleared: new Set(),
    }));
  }

  /** When called again, it tries only the edits that it has not seen. */
  async examine(start = 0, end = this.originals.length): Promise<Outcome[]> {
    const insight = new Insight(this.program);
    const trials = this.originals.slice(start, end).map((original): Trial => {
      const { sample, isWellTyped } = original;
      return { original, outcome: { sample, isWellTyped, fixes: 0, lazyFixes: 0, rules: new Set() } };
    });
    let variants = trials
      .filter(({ original }) => original.isWellTyped)
      .flatMap((trial) => contained(trial.outcome, () => firstVariants(trial, insight)))
      .filter(({ trial, text }) => !trial.original.cleared.has(text));
    for (let round = 1; variants.length > 0; round++) variants = await tryVariants(variants, round);
    return trials.map(({ outcome }) => outcome);
  }
}

function compileAll(samples: readonly Sample[]) {
  const entries = samples.map(({ extension, text }, i) => [`p${i}.${extension}`, text]);
  const program = compile({ ...PROJECT, ...Object.fromEntries(entries) }, { ...STRICT, ...optionsOf(samples[0]) });
  return { program, files: entries.map(([name]) => sourceOf(program, name)) };
}

function optionsOf({ hazard }: Sample) {
  return hazard && HAZARDS[hazard].options;
}

function firstVariants(trial: Trial, insight: Insight): Variant[] {
  const { outcome } = trial;
  const original = trial.original.file;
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
  const { count, edits } = insight.hoistRound(file, { minPayoff: "low" });
  return count === 0 ? [] : [{ trial, title: "Hoist all", text: applyEdits(file.text, edits), isHoistAll: true }];
}

/** Returns the next round of each hoist-all that has one. */
async function tryVariants(variants: Variant[], round: number): Promise<Variant[]> {
  const { program, files } = compileAll(variants.map(({ trial, text }) => ({ ...trial.outcome.sample, text })));
  const insight = new Insight(program);
  const next: Variant[] = [];
  for (const [i, { trial, title, text, isHoistAll }] of variants.entries()) {
    const { outcome } = trial;
    if (outcome.flaw || !outcome.isWellTyped) continue;
    const flaw: Flaw | undefined =
      round > MAX_ROUNDS ? { kind: "no end", detail: "does not end" } : await flawOf(trial, program, files[i]);
    if (flaw) outcome.flaw = { kind: flaw.kind, detail: `"${title}" ${flaw.detail}\n\n${text}` };
    else trial.original.cleared.add(text);
    if (!flaw && isHoistAll) next.push(...contained(outcome, () => nextRound(trial, files[i], insight)));
  }
  return next;
}

async function flawOf(trial: Trial, program: ts.Program, file: ts.SourceFile): Promise<Flaw | undefined> {
  const { original } = trial;
  const [error] = compileErrors(program, file);
  if (error) return { kind: "compile error", detail: `adds ${error}` };
  const lazies = (text: string) => text.split("??=").length;
  if (isOlderThan(4, optionsOf(original.sample) ?? {}) && lazies(file.text) > lazies(original.file.text))
    return { kind: "compile error", detail: "adds `??=`, which the project's compiler lacks" };
  const blemish = flawOfLayout(original.file, file);
  if (blemish) return { kind: "layout", detail: blemish };

  try {
    original.traces ??= await drive(original.file, FUEL.before);
  } catch (error) {
    // The compiler overlooks some early errors in JavaScript.
    if (!(error instanceof SyntaxError)) throw error;
    trial.outcome.isWellTyped = false;
    return undefined;
  }
  const after = await drive(file, FUEL.after).catch((error) => original.traces!.map(() => [String(error)]));
  const difference = original.traces.map((before, i) => before && differenceOf(before, after[i])).find(Boolean);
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
