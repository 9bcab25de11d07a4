// Applies each transformation that is offered on a batch of random nests, and compiles and runs the result.
import fc from "fast-check";
import ts from "typescript";
import { applyEdits } from "../../../server/edits/text-edit";
import { keywordSpanOf } from "../../../server/flow/loops";
import type { Fix } from "../../../server/report/report";
import { findAll } from "../../../server/syntax/nodes";
import { flawOfEdits, flawOfLayout } from "../../support/edits";
import { compile, compileErrors, insightOf, sourceOf, STRICT } from "../../support/program";
import { nests, PARAMETERS } from "./generator";
import { type Run, runsOf } from "./inputs";

export interface Findings {
  /** Those that compile. */
  nests: number;
  /** By transformation and verdict, such as "tile safe". */
  readonly offers: Record<string, number>;
  readonly flaws: string[];
}

const FUEL = { before: 5000, after: 20_000 };
const OPTIONS = { ...STRICT, lib: ["lib.es2022.d.ts"] };
const SIGNATURE = Object.entries(PARAMETERS).map(([name, type]) => `${name}: ${type}`);

/** A safe edit must agree on every input, and an assumed one on those that keep to its assumptions. */
export function examineNests(
  seed: number,
  count: number,
  findings: Findings = { nests: 0, offers: {}, flaws: [] },
): Findings {
  const texts = fc
    .sample(nests, { seed, numRuns: count, unbiased: true })
    .map(({ body }, position) => `export function nest${position}(${SIGNATURE.join(", ")}) {\n${body}\n}\n`);
  const originals = compileAll(texts);
  const insight = insightOf(originals.program);
  const variants = originals.files
    .filter((file) => compileErrors(originals.program, file).length === 0)
    .flatMap((file) => {
      findings.nests++;
      // Inner loops have less to offer, and would double the time.
      const fixes = findAll(file, ts.isForStatement)
        .slice(0, findings.nests % 4 === 0 ? undefined : 1)
        .flatMap((loop) => insight.fixesAt(file, keywordSpanOf(loop)))
        .filter(({ transformation }) => transformation);
      for (const { transformation, verdict } of fixes)
        findings.offers[`${transformation} ${verdict}`] = (findings.offers[`${transformation} ${verdict}`] ?? 0) + 1;
      const before = runsOf(bodyOf(file), FUEL.before, fixes.some(isTiling));
      return fixes.filter(({ refusal }) => !refusal).map((fix) => ({ file, fix, before }));
    });

  const edited = compileAll(variants.map(({ file, fix }) => applyEdits(file.text, fix.edits)));
  variants.forEach(({ file, fix, before }, position) => {
    const after = edited.files[position];
    const flaw =
      flawOfEdits(fix.edits) ??
      compileErrors(edited.program, after).at(0) ??
      flawOfLayout(file, after) ??
      differenceOf(fix, before, runsOf(bodyOf(after), FUEL.after, isTiling(fix)));
    if (flaw) findings.flaws.push(`Seed ${seed}, "${fix.title}": ${flaw}\n${bodyOf(file)}\nbecomes\n${bodyOf(after)}`);
  });
  return findings;
}

function isTiling({ transformation, refusal }: Fix): boolean {
  return transformation === "tile" && !refusal;
}

function differenceOf({ verdict }: Fix, before: readonly Run[], after: readonly Run[]): string | undefined {
  const counts = ({ input, hasThrown }: Run) => verdict === "safe" || (input.isTame && !hasThrown);
  const differing = before
    .slice(0, after.length)
    .find((run, position) => run.digest !== undefined && counts(run) && run.digest !== after[position].digest);
  return differing && `changes behaviour on ${JSON.stringify(differing.input)}`;
}

function compileAll(texts: readonly string[]) {
  const program = compile(Object.fromEntries(texts.map((text, position) => [`n${position}.ts`, text])), OPTIONS);
  return { program, files: texts.map((_, position) => sourceOf(program, `n${position}.ts`)) };
}

function bodyOf({ text }: ts.SourceFile): string {
  return text.slice(text.indexOf("\n") + 1, -"\n}\n".length);
}
