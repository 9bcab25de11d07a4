// What `check` and `fix` have in common.
import { type Command, InvalidArgumentError, Option } from "commander";
import { PAYOFFS } from "../../shared/payoff";
import { DEFAULT_SETTINGS } from "../../shared/settings";

export const EXIT = { clean: 0, findings: 1, error: 2 } as const;

export function addSweepCommand(program: Command, name: string): Command {
  const minPayoff = new Option(
    "--min-payoff <level>",
    `leave out what would save less (default: ${DEFAULT_SETTINGS.minPayoff})`,
  );
  const exclude = new Option("--exclude <glob>", "leave out matching files and folders; may be repeated");
  return program
    .command(name)
    .argument("[paths...]", "files and folders", ["."])
    .option("--rule <id>", "keep to this rule; may be repeated", appendRules)
    .option("--since <ref>", "keep to the files that have changed since this git commit or branch")
    .addOption(minPayoff.choices(PAYOFFS))
    .addOption(exclude.argParser(appendGlob).default([], "none"))
    .option(
      "--profile <file>",
      "weigh the reports by this .cpuprofile, or by those in this folder; may be repeated",
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .option("--no-cache", "neither use nor keep the results of earlier runs");
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function appendRules(ids: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...ids.split(",")];
}

function appendGlob(glob: string, earlier: readonly string[]): string[] {
  if (glob === "") throw new InvalidArgumentError("It must not be empty.");
  return [...earlier, glob];
}
