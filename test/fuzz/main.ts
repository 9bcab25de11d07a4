// npm run fuzz -- [--programs N] [--seed N] [--flaws N] [--hazard NAME]
import { parseArgs } from "node:util";
import { createBatch, describeFlaw, tally, type Tally } from "./campaign";
import { type HazardName, HAZARDS } from "./hazards";

const { values } = parseArgs({
  options: {
    programs: { type: "string", default: "100000" },
    seed: { type: "string", default: String(Date.now() % 1e9) },
    flaws: { type: "string", default: "1" },
    hazard: { type: "string" },
    "no-shrink": { type: "boolean", default: false },
  },
});

const hazard = values.hazard as HazardName | undefined;
if (hazard && !Object.hasOwn(HAZARDS, hazard)) {
  console.error(`--hazard takes one of: ${Object.keys(HAZARDS).join(", ")}.`);
  process.exit(2);
}

async function main(wanted: number, firstSeed: number, maxFlaws: number): Promise<void> {
  const total = tally([]);
  let shown = 0;
  for (let seed = firstSeed; total.programs < wanted && shown < maxFlaws; seed++) {
    const outcomes = await createBatch(seed, hazard).examine();
    for (const [name, count] of Object.entries(tally(outcomes))) total[name as keyof Tally] += count;
    for (const outcome of outcomes.filter(({ flaw }) => flaw).slice(0, maxFlaws - shown)) {
      const { sample, flaw } = outcome;
      const text = values["no-shrink"] ? `${sample.text}\n${flaw?.kind}: ${flaw?.detail}` : await describeFlaw(outcome);
      console.log(`── flaw ${++shown}, with --seed ${seed}\n${text}`);
    }
    if ((seed - firstSeed) % 10 === 9) console.error(summarize(total));
  }
  console.log(`From seed ${firstSeed}: ${summarize(total)}`);
  process.exitCode = total.flawed > 0 ? 1 : 0;
}

function summarize({ programs, discarded, fixed, lazy, set, collator, fixes, flawed }: Tally): string {
  const share = (count: number) => `${((100 * count) / programs).toFixed(1)}%`;
  return (
    `${programs} programs (${discarded} more did not compile), ${flawed} harmed, in ${processorSeconds()} s of processor time. ` +
    `${share(fixed)} got a safe fix (lazy ${share(lazy)}, Set ${share(set)}, collator ${share(collator)}); ` +
    `${fixes} fixes in all.`
  );
}

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return Math.round((user + system) / 1e6);
}

function wholeNumber(name: "programs" | "seed" | "flaws"): number {
  if (/^\d+$/.test(values[name])) return Number(values[name]);
  console.error(`--${name} takes a whole number, not "${values[name]}".`);
  process.exit(2);
}

void main(wholeNumber("programs"), wholeNumber("seed"), wholeNumber("flaws"));
