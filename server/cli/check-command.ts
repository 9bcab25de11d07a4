import { type Command, Option } from "commander";
import type { CheckFinding, CheckOptions, CheckResult } from "../../shared/check";
import type { Checked } from "./check";
import { requireSourceFiles } from "./files";
import { formatJson } from "./formats/json";
import { toSarif } from "./formats/sarif";
import { formatText } from "./formats/text";
import { addSweepCommand, EXIT, wholeNumber } from "./options";
import { colorsFor, printResult, printSkipped, withProgress } from "./terminal";

const FORMATS = {
  text: ({ result, sources }: Checked) => formatText(result, sources, colorsFor(process.stdout)),
  json: ({ result }: Checked) => formatJson(withoutRanks(result)),
  sarif: ({ result }: Checked) => formatJson(toSarif(result)),
};

/** The order of each list says as much. */
function withoutRanks(result: CheckResult): object {
  const plain = (list: readonly CheckFinding[]): object[] => list.map((finding) => ({ ...finding, rank: undefined }));
  return { ...result, findings: plain(result.findings), suggestions: plain(result.suggestions) };
}

export function registerCheck(program: Command): void {
  addSweepCommand(program, "check")
    .description("report the work that loops repeat for nothing")
    .addOption(new Option("--format <format>", "what to print").choices(Object.keys(FORMATS)).default("text"))
    .option("--assumed", "count the fixes that rest on an assumption as findings")
    .option("--max-depth <n>", "also report loops nested deeper than this", wholeNumber)
    .option("--costliest <n>", "also list this many of the costliest loops", wholeNumber)
    .addHelpText("after", "\nExits with 0 when clean, 1 with findings, and 2 on an error or a skipped file.")
    .action(run);
}

async function run(paths: string[], options: CheckOptions & { format: keyof typeof FORMATS }): Promise<void> {
  const fileNames = requireSourceFiles(paths, options.exclude);
  const { check } = await import("./check");
  const checked = await withProgress("Checking", (onProgress) => check(fileNames, options, onProgress));
  const { findings, skipped } = checked.result;
  process.exitCode = skipped.length > 0 ? EXIT.error : findings.length > 0 ? EXIT.findings : EXIT.clean;
  printSkipped(skipped);
  printResult(FORMATS[options.format](checked));
}
