// A subcommand imports its work only when it runs, so that help and mistakes do not wait for the compiler to load.
import { Command, CommanderError } from "commander";
import { description, version } from "../../package.json";
import { registerCheck } from "./check-command";
import { causeOf } from "./errors";
import { registerFix } from "./fix-command";
import { registerGraph } from "./graph-command";
import { EXIT } from "./options";
import { registerRecord } from "./record-command";
import { printable, printProblem } from "./terminal";

/** Sets `process.exitCode`. A subcommand reports bad input by throwing an `InputError`. */
export async function runCli(args: readonly string[]): Promise<void> {
  const program = new Command("loop-insight")
    .description(description)
    .version(version)
    .option("--stdio", "run the language server on standard input and output")
    .option("--node-ipc", "run it on the channel of a forked Node process")
    .option("--socket <port>", "run it on a local port at which the editor listens")
    .option("--pipe <name>", "run it on a pipe at which the editor listens")
    .configureOutput({ outputError: (message, write) => write(printable(message, "\n")) })
    .exitOverride();
  registerCheck(program);
  registerFix(program);
  registerRecord(program);
  registerGraph(program);

  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early.
    if (error.code !== "EPIPE") fail(error);
  });
  await program.parseAsync(args, { from: "user" }).catch(fail);
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.clean : EXIT.error;
    return;
  }
  process.exitCode = EXIT.error;
  const cause = causeOf(error);
  printProblem("error", cause ?? "Loop Insight has a bug. Please report it, with the lines below.");
  if (cause === undefined) console.error(printable(String(error instanceof Error ? error.stack : error), "\n"));
}
