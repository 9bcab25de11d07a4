import type { Command } from "commander";
import { causeOf, InputError } from "./errors";
import { EXIT } from "./options";
import { printable, printProblem, printResult } from "./terminal";

export function registerRecord(program: Command): void {
  program
    .command("record")
    .description("profile a Node command, and report what its loops cost")
    .usage("[options] -- <command...>")
    .argument("<command...>", "such as npm test")
    .option("--output <folder>", "where to keep the profiles (default: a new temporary folder)")
    .addHelpText("after", "\nExits as the command did, or with 2 if that succeeded and no report can be made.")
    .action(run);
}

async function run(command: string[], { output }: { output?: string }): Promise<void> {
  const { folder, status, hasProfile } = await (await import("./record")).record(command, output);
  try {
    if (!hasProfile) throw new InputError("the command left no profile: it ran no Node process, or that was killed");
    const { runCheck } = await import("./run-check");
    await runCheck(["."], { format: "text", exclude: [], profile: [folder] });
    printResult(`${printable(`The profiles are in ${folder}, for \`--profile\` of check and fix.`)}\n`);
    process.exitCode = status;
  } catch (error) {
    const cause = causeOf(error);
    if (cause === undefined) throw error;
    printProblem("error", cause);
    process.exitCode = status || EXIT.error;
  }
}
