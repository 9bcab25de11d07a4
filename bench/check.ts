// `loop-insight check` and `fix --diff` beside `tsc --noEmit`, each as a whole command, on a copy of each folder given.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import type { CheckResult, Location } from "../shared/check";
import { cachedDirectory } from "../test/support/cache";
import { packageDirectory } from "../test/support/packages";
import { median, printTable, rounded, ROUNDS } from "./figures";

const BIN = join(__dirname, "../dist/loop-insight.js");
const NATIVE_VERSION = "7.1.2";
const YARDSTICK = "`tsc --noEmit` 6";

interface Cost {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

export function run(folders: readonly string[]): void {
  const subjects = folders.length > 0 ? folders.map((folder) => resolve(folder)) : [packageDirectory("effect")];
  for (const folder of subjects) {
    const scratch = mkdtempSync(join(tmpdir(), "loop-insight-bench-"));
    try {
      cpSync(folder, join(scratch, "project"), { recursive: true, verbatimSymlinks: true });
      printCosts(basename(folder), measure(scratch));
    } finally {
      rmSync(scratch, { recursive: true });
    }
  }
}

function measure(scratch: string): Map<string, Cost[]> {
  const [cwd, caches, timings] = ["project", "caches", "timings"].map((name) => join(scratch, name));
  const costs = new Map<string, Cost[]>();
  const timed = (name: string, ...command: string[]) => {
    const env = { ...process.env, XDG_CACHE_HOME: caches };
    const args = ["--quiet", "--format=%e %U %S %M", `--output=${timings}`, ...command];
    const { error, ...outcome } = spawnSync("time", args, { cwd, env, encoding: "utf8", maxBuffer: Infinity });
    if (error) throw new Error("This section needs GNU time.", { cause: error });
    const [seconds, user, system, kilobytes] = readFileSync(timings, "utf8").split(" ").map(Number);
    costs.set(name, [...(costs.get(name) ?? []), { seconds, cpuSeconds: user + system, megabytes: kilobytes / 1024 }]);
    return outcome;
  };
  const tsc = (name: string, ...command: string[]) => {
    // It checks nothing if a package of global types is missing.
    const types = existsSync(join(cwd, "node_modules")) ? [] : ["--types", "null"];
    const flags = ["--noEmit", "--diagnostics", "--incremental", "false", "--tsBuildInfoFile", "null", ...types];
    const { stdout } = timed(name, ...command, ...flags);
    assert.ok(Number(/^Check time:\s+([\d.]+)s/m.exec(stdout)?.[1]) > 0, `${name} checked nothing:\n${stdout}`);
  };
  const check = (name: string): CheckResult =>
    JSON.parse(timed(name, process.execPath, BIN, "check", "--format", "json", "--costliest", "20").stdout);

  // In turns, so that a busy moment of the machine falls on all.
  for (let round = 0; round < ROUNDS; round++) {
    tsc(YARDSTICK, process.execPath, require.resolve("typescript/lib/tsc.js"), "--ignoreDeprecations", "6.0");
    tsc("`tsc --noEmit` 7", process.execPath, nativeCompiler(), "--baseUrl", "null");
    for (const cache of [caches, join(cwd, "node_modules/.cache/loop-insight")])
      rmSync(cache, { recursive: true, force: true });
    const first = check("first `check`");
    assert.deepEqual(check("second, nothing changed"), first);
    const undo = editAt(cwd, first.costliestLoops[round % first.costliestLoops.length]);
    assert.equal(check("after an edit in one function").findings.length, first.findings.length);
    undo();
    const { stderr } = timed("`fix --diff --no-cache`", process.execPath, BIN, "fix", "--diff", "--no-cache");
    assert.match(stderr, /^(Would apply|No fixes)/m);
  }
  return costs;
}

/** Puts a comment before a loop. The cache knows only that the text of its function has changed. */
function editAt(folder: string, { file, line, column }: Location): () => void {
  const path = join(folder, file);
  const before = readFileSync(path, "utf8");
  const lines = before.split("\n");
  lines[line - 1] = `${lines[line - 1].slice(0, column - 1)}/* edited */ ${lines[line - 1].slice(column - 1)}`;
  writeFileSync(path, lines.join("\n"));
  return () => writeFileSync(path, before);
}

function nativeCompiler(): string {
  const folder = cachedDirectory(`typescript-${NATIVE_VERSION}`, (directory) => {
    const flags = ["--prefix", directory, "--no-save", "--ignore-scripts", "--no-audit", "--no-fund"];
    execFileSync("npm", ["install", ...flags, `typescript@${NATIVE_VERSION}`]);
  });
  return join(folder, "node_modules/typescript/bin/tsc");
}

function printCosts(subject: string, costs: ReadonlyMap<string, readonly Cost[]>): void {
  const medianOf = (name: string, key: keyof Cost) => median(costs.get(name)!.map((cost) => cost[key]));
  const timeOf = (name: string, key: keyof Cost) =>
    `${rounded(medianOf(name, key))} s, ${rounded(medianOf(name, key) / medianOf(YARDSTICK, key))}×`;
  const rowOf = (name: string) => [
    name,
    timeOf(name, "seconds"),
    timeOf(name, "cpuSeconds"),
    `${rounded(medianOf(name, "megabytes"))} MB`,
  ];
  printTable([[subject, "time", "processor time", "peak memory"], ...[...costs.keys()].map(rowOf)]);
}
