import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { type CheckFinding, type CheckOptions, type CheckResult, count } from "../../shared/check";
import { isWithin } from "../../shared/paths";
import { Baseline, type Coverage } from "./baseline";
import { check } from "./check";
import { InputError } from "./errors";
import { formatJson } from "./formats/json";
import { toSarif } from "./formats/sarif";
import { formatText } from "./formats/text";
import { identitiesOf, type Identity } from "./identity";
import { EXIT } from "./options";
import { loadProfiles } from "./profiles";
import { type Flags, Selection } from "./selection";
import { colorsFor, printable, printResult, printSkipped, withProgress } from "./terminal";

export interface CheckFlags extends Flags, Pick<CheckOptions, "assumed" | "costliest"> {
  readonly format: "text" | "json" | "sarif";
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
}

export async function runCheck(paths: readonly string[], flags: CheckFlags): Promise<void> {
  const { format, updateBaseline = false } = flags;
  if (updateBaseline && flags.baseline === undefined) throw new InputError("--update-baseline needs --baseline <file>");
  const baseline = flags.baseline === undefined ? undefined : new Baseline(flags.baseline, updateBaseline);
  const selection = new Selection(flags);
  const fileNames = selection.requireFilesIn(paths);
  const options = { ...flags, ...selection.optionsFor(fileNames), loadedProfile: loadProfiles(flags.profile, paths) };
  const checked = await withProgress("Checking", (onProgress) => check(fileNames, options, onProgress));
  printSkipped(checked.result.skipped);

  const identities = baseline || format === "sarif" ? identitiesOf(checked) : new Map<CheckFinding, Identity>();
  const covers = coverageOf(flags.since === undefined ? paths : fileNames, checked.result, flags);
  if (updateBaseline) baseline?.update(identities.values(), covers);
  const { accepted, gone = 0 } = baseline?.compare(identities.values(), covers) ?? {};
  const isNew = (finding: CheckFinding): boolean => {
    const identity = identities.get(finding);
    return !identity || !accepted?.has(identity);
  };
  const { findings, suggestions, skipped } = checked.result;
  const result = { ...checked.result, findings: findings.filter(isNew), suggestions: suggestions.filter(isNew) };
  process.exitCode = skipped.length > 0 ? EXIT.error : result.findings.length > 0 ? EXIT.findings : EXIT.clean;

  if (format === "json") return printResult(formatJson(withoutRanks(result)));
  if (format === "sarif") return printResult(formatJson(toSarif({ ...checked, result }, identities)));
  const note = accepted ? `${printable(describeBaseline(flags, accepted.size, gone))}\n` : "";
  printResult(formatText(result, checked.sources, colorsFor(process.stdout)) + note);
}

function coverageOf(paths: readonly string[], { skipped }: CheckResult, { rule: rules }: Flags): Coverage {
  const realPaths = paths.map((path) => realpathSync(path));
  return ({ file, rule }) =>
    (rules?.includes(rule) ?? true) &&
    !skipped.some((other) => other.file === file) &&
    realPaths.some((path) => isWithin(path, resolve(file)));
}

function describeBaseline({ baseline, updateBaseline }: CheckFlags, accepted: number, gone: number): string {
  const summary = `${baseline} ${updateBaseline ? "now accepts" : "accepts"} ${count(accepted, "report")}.`;
  if (gone === 0) return summary;
  return `${summary} It also lists ${gone} that ${gone === 1 ? "is" : "are"} gone, which \`--update-baseline\` removes.`;
}

/** The order of each list says as much. */
function withoutRanks(result: CheckResult): object {
  const plain = (list: readonly CheckFinding[]): object[] => list.map((finding) => ({ ...finding, rank: undefined }));
  return { ...result, findings: plain(result.findings), suggestions: plain(result.suggestions) };
}
