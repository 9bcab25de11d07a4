// `loop-insight check` beside `tsc --noEmit`, each as a whole command, on the sources of npm packages.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { packageDirectory, packageSources } from "../test/support/packages";
import { median, printTable, rounded, timeOf } from "./figures";

const PACKAGES = ["effect", "rxjs"] as const;
const RUNS = 3;

/** Both exit with 1 or 2 when they have something to say, so what they print tells whether they did their work. */
const COMMANDS = {
  check: { args: [join(__dirname, "../dist/loop-insight.js"), "check"], done: /\(\d+ files checked\)/ },
  tsc: { args: [require.resolve("typescript/lib/tsc.js"), "--noEmit", "--diagnostics"], done: /^Check time:/m },
};

export async function run(): Promise<void> {
  const rows = [["package", "files", "`check`", "`tsc --noEmit`", "ratio"]];
  for (const name of PACKAGES) {
    const cwd = packageDirectory(name);
    const times = { check: [] as number[], tsc: [] as number[] };
    // In turns, so that a busy moment of the machine falls on both.
    for (let round = 0; round < RUNS; round++) {
      for (const command of ["check", "tsc"] as const) times[command].push(await timeOf(() => execute(command, cwd)));
    }
    const [check, tsc] = [median(times.check) / 1000, median(times.tsc) / 1000];
    const files = String(packageSources(name).length);
    rows.push([name, files, `${rounded(check)} s`, `${rounded(tsc)} s`, `${rounded(check / tsc)}×`]);
  }
  printTable(rows);
}

function execute(command: keyof typeof COMMANDS, cwd: string): void {
  const { args, done } = COMMANDS[command];
  const env = { ...process.env, NO_COLOR: "1" };
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: "utf8", maxBuffer: Infinity });
  if (!done.test(stdout)) throw new Error(`${command} did not finish in ${cwd}:\n${stderr}${stdout.slice(-1000)}`);
}
