// What `check` and `fix` have in common.
import { type Command, InvalidArgumentError, Option } from "commander";
import { PAYOFFS } from "../../shared/payoff";
import { DEFAULT_SETTINGS } from "../../shared/settings";

export const EXIT = { clean: 0, findings: 1, error: 2 } as const;

export function addSweepCommand(program: Command, name: string): Command {
  const minPayoff = new Option("--min-payoff <level>", "leave out what would save less");
  const exclude = new Option("--exclude <glob>", "leave out matching files and folders; may be repeated");
  return program
    .command(name)
    .argument("[paths...]", "files and folders", ["."])
    .addOption(minPayoff.choices(PAYOFFS).default(DEFAULT_SETTINGS.minPayoff))
    .addOption(exclude.argParser(appendGlob).default([], "none"))
    .option("--no-cache", "neither use nor keep the results of earlier runs");
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function appendGlob(glob: string, earlier: readonly string[]): string[] {
  if (glob === "") throw new InvalidArgumentError("It must not be empty.");
  return [...earlier, glob];
}
