import { posix } from "node:path";
import type { Status } from "../../../shared/status";
import type { Compilation } from "./compilation";
import type { Disk } from "./disk";
import { missingImportsOf } from "./missing-imports";

/** Where a file's types come from, or why some are missing. */
export function typeStatusOf(fileName: string, program: Compilation, disk: Disk): Status {
  const { config } = program.recipe;
  const problem = config?.problem ?? missingImportsOf(fileName, program, disk);
  if (problem !== undefined) return { state: "missing", reason: problem };
  const reason = config
    ? `Types come from ${posix.relative(posix.dirname(fileName), config.path)}.`
    : "No tsconfig.json includes this file, so its types come from what it declares and imports.";
  return { state: "ready", reason };
}
