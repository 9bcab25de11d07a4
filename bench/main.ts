// `npm run bench [SECTION [ARGUMENT...]]`. Each section prints its figures as Markdown tables.
import { cpus, totalmem } from "node:os";

const SECTIONS: Record<string, () => Promise<{ run(args: readonly string[]): unknown }>> = {
  latency: () => import("./latency/latency"),
  growth: () => import("./growth/growth"),
  memory: () => import("./latency/memory"),
  payoff: () => import("./payoff/payoff"),
  transformations: () => import("./payoff/transformations"),
  quadratic: () => import("./payoff/quadratic"),
  check: () => import("./check"),
};

async function main(words: readonly string[]): Promise<void> {
  const [names, args] = [words.slice(0, 1), words.slice(1)];
  const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name));
  if (unknown !== undefined) {
    console.error(`There is no section "${unknown}". The sections are ${Object.keys(SECTIONS).join(", ")}.`);
    process.exitCode = 2;
    return;
  }
  console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`);
  for (const name of names.length > 0 ? names : Object.keys(SECTIONS)) {
    console.log(`\n## ${name}\n`);
    await (await SECTIONS[name]()).run(args);
  }
}

void main(process.argv.slice(2));
