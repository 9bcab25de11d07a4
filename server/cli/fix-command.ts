import type { Command } from "commander";
import { count } from "../../shared/check";
import { displayPath } from "./files";
import type { Change, FixOptions } from "./fix";
import { exactPatch, readablePatch } from "./formats/patch";
import { stopOnlyBetweenWrites } from "./interrupts";
import { addSweepCommand, EXIT } from "./options";
import type { Flags } from "./selection";
import { colorsFor, printable, printResult, printSkipped, withProgress } from "./terminal";

export function registerFix(program: Command): void {
  addSweepCommand(program, "fix")
    .description("apply the safe fixes that check reports")
    .option("--assumed", "also apply the fixes that rest on an assumption, and print those")
    .option("--diff", "print a patch for git apply, and write nothing")
    .addHelpText("after", "\nExits with 0, or with 2 on an error or a skipped file.")
    .action(run);
}

async function run(paths: string[], flags: Flags & Pick<FixOptions, "assumed" | "diff">): Promise<void> {
  const selection = new (await import("./selection")).Selection(flags);
  const fileNames = selection.requireFilesIn(paths);
  const loadedProfile = (await import("./profiles")).loadProfiles(flags.profile, paths);
  const options = { ...flags, ...selection.optionsFor(fileNames), loadedProfile };
  if (!options.diff) stopOnlyBetweenWrites();
  const { fix } = await import("./fix");
  const { changes, skipped } = await withProgress("Fixing", (onProgress) => fix(fileNames, options, onProgress));
  process.exitCode = skipped.length > 0 ? EXIT.error : EXIT.clean;
  printSkipped(skipped);

  const { stdout, stderr } = process;
  for (const change of changes) {
    if (!options.diff) stdout.write(`${printable(displayPath(change.fileName))}: ${fixes(change.count)}\n`);
    else printResult(stdout.isTTY ? readablePatch(change, colorsFor(stdout)) : exactPatch(change));
    // With a patch on the output, they stand apart from their file's name.
    const lead = options.diff ? `${displayPath(change.fileName)}: ` : "  ";
    for (const sentence of change.assumptions)
      (options.diff ? stderr : stdout).write(`${printable(lead + sentence)}\n`);
  }
  const summary = summarize(options.diff ? "Would apply" : "Applied", changes);
  (options.diff ? stderr : stdout).write(`${summary}${skipped.length > 0 ? ` (${skipped.length} skipped)` : ""}.\n`);
}

function summarize(verb: string, changes: readonly Change[]): string {
  const total = changes.reduce((sum, change) => sum + change.count, 0);
  return total === 0 ? "No fixes to apply" : `${verb} ${fixes(total)} in ${count(changes.length, "file")}`;
}

function fixes(amount: number): string {
  return count(amount, "fix", "fixes");
}
