// Runs in the bundle that main.ts makes. Only harm counts: other behaviour or a compile error, not another verdict.
import { join } from "node:path";
import { remember } from "../../../server/graph/collections";
import { checkCase } from "../../cases/check";
import { type Case, CASES_FOLDER, readCases } from "../../support/cases";
import { BATCH_SIZE, createBatch } from "../campaign";
import type { Batch } from "../examine";
import { switchOff } from "./mutate";
import { RULES } from "./rules";

/** The programs of `npm test`, in ranges within one batch. The first is short, since many rules are missed at once. */
const STAGES = [
  [0, 100],
  [100, BATCH_SIZE],
  [BATCH_SIZE, 2 * BATCH_SIZE],
];
const cleanStages = new Set<number>();
const batches = new Map<number, Batch>();

async function main(texts: string[]): Promise<void> {
  const rules = RULES.filter(({ name }) => texts.length === 0 || texts.some((text) => name.includes(text)));
  const counts = { fuzzer: 0, cases: 0, neither: 0 };
  for (const { name, cases } of rules) {
    const programs = await programsUntilHarm(name);
    const harmed = readCases(join(CASES_FOLDER, `${cases}.cases`)).find((testCase) => isHarmedWithout(name, testCase));
    const catchers = [programs && `the fuzzer, within ${programs} programs`, harmed && `the case "${harmed.name}"`];
    console.log(`${name}: ${catchers.filter(Boolean).join("; ") || "NOT CAUGHT"}`);
    if (programs) counts.fuzzer++;
    if (harmed) counts.cases++;
    if (!programs && !harmed) counts.neither++;
  }
  console.log(
    `Of ${rules.length} rules, the fuzzer caught ${counts.fuzzer}, the cases ${counts.cases}, and neither ${counts.neither}.`,
  );
  process.exitCode = rules.length === 0 || counts.neither > 0 ? 1 : 0;
}

async function programsUntilHarm(rule: string): Promise<number | undefined> {
  for (const [start, end] of STAGES) {
    const seed = 1 + Math.floor(start / BATCH_SIZE);
    const batch = remember(batches, seed, () => createBatch(seed));
    const offset = (seed - 1) * BATCH_SIZE;
    const isHarmed = async (off: string | undefined) => {
      switchOff(off);
      const outcomes = await batch.examine(start - offset, end - offset);
      return outcomes.some(({ flaw }) => flaw?.kind === "behaviour" || flaw?.kind === "compile error");
    };
    if (!cleanStages.has(start) && (await isHarmed(undefined))) throw new Error(`Seed ${seed} finds harm as it is.`);
    cleanStages.add(start);
    if (await isHarmed(rule)) return end;
  }
}

function isHarmedWithout(rule: string, testCase: Case): boolean {
  const fails = (off: string | undefined) => {
    switchOff(off);
    try {
      checkCase(testCase);
      return false;
    } catch (error) {
      return /changes behaviour|adds a compile error/.test(String(error));
    }
  };
  return fails(rule) && !fails(undefined);
}

void main(process.argv.slice(2));
