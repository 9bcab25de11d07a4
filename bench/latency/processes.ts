import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

const MS_PER_TICK = 10;

/** The resident memory of a process and all that it has started, in MB. */
export function residentMemoryOf(pid: number | undefined): number {
  const table = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" });
  const rows = table.split("\n").map((line) => line.trim().split(/\s+/).map(Number));
  const total = (own: number | undefined): number =>
    rows.reduce(
      (sum, [id, parent, kilobytes]) => sum + (id === own ? kilobytes / 1024 : parent === own ? total(id) : 0),
      0,
    );
  return total(pid);
}

/** The processor time of all threads of a process so far, in ms. Linux only: `ps` counts whole seconds. */
export function processorTimeOf(pid: number | undefined): number {
  const afterName = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)!;
  const [user, system] = afterName.split(" ").slice(11, 13).map(Number);
  return (user + system) * MS_PER_TICK;
}
