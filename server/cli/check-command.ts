import { type Command, Option } from "commander";
import { addSweepCommand, wholeNumber } from "./options";
import type { CheckFlags } from "./run-check";

const FORMATS: readonly CheckFlags["format"][] = ["text", "json", "sarif"];

export function registerCheck(program: Command): void {
  addSweepCommand(program, "check")
    .description("report the work that loops repeat for nothing")
    .addOption(new Option("--format <format>", "what to print").choices(FORMATS).default("text"))
    .option("--assumed", "count the fixes that rest on an assumption as findings")
    .option("--max-depth <n>", "also report loops nested deeper than this", wholeNumber)
    .option("--costliest <n>", "also list this many of the costliest loops", wholeNumber)
    .option("--baseline <file>", "leave out the reports that this file lists")
    .option("--update-baseline", "write the present reports to that file")
    .addHelpText("after", "\nExits with 0 when clean, 1 with findings, and 2 on an error or a skipped file.")
    .action(async (paths: string[], flags: CheckFlags) => (await import("./run-check")).runCheck(paths, flags));
}
