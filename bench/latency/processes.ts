import { execFileSync } from "node:child_process";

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
