import { readFileSync } from "node:fs";
import { type CheckFinding, type CheckOptions, type CheckResult, type CostlyLoop, count } from "../../shared/check";
import { isAtLeast, PAYOFFS } from "../../shared/payoff";
import type { Finding, LoopCost } from "../report/report";
import { loopsDeeperThan } from "../report/catalog";
import type { Survey } from "../workspace/answers";
import type { Workspace } from "../workspace/workspace";
import { decode } from "../workspace/files/encoding";
import { InputError } from "./errors";
import { displayPath } from "./files";
import { Lines } from "./lines";
import { sweep } from "./sweep";
import type { OnProgress } from "./terminal";

export interface Checked {
  readonly result: CheckResult;
  /** The text of each file that has findings, by `Location.file`. */
  readonly sources: ReadonlyMap<string, Lines>;
}

interface Ranked {
  readonly finding: CheckFinding;
  readonly value: number;
}

/** `unsaved` holds the texts, by absolute path, that stand in for what is on the disk. */
export async function check(
  fileNames: readonly string[],
  options: CheckOptions,
  onProgress: OnProgress,
  unsaved: ReadonlyMap<string, string> = new Map(),
): Promise<Checked> {
  const findings: Ranked[][] = [];
  const costly: { loop: CostlyLoop; cost: LoopCost }[] = [];
  const sources = new Map<string, Lines>();

  const visit = async (fileName: string, workspace: Workspace): Promise<void> => {
    const text = unsaved.get(fileName) ?? decode(readFileSync(fileName)).text;
    const survey = await workspace.survey({ fileName, text }, options.minPayoff);
    const lines = new Lines(displayPath(fileName), text);
    const found = findingsOf(survey, lines, options);
    findings.push(found);
    if (found.length > 0) sources.set(displayPath(fileName), lines);
    for (const { span, depth, cost } of survey.loops) {
      if (cost) costly.push({ loop: { ...lines.locate(span), cost: cost.text, depth }, cost });
    }
    if (survey.failures > 0) throw new InputError(`the analysis of ${count(survey.failures, "function")} failed`);
  };
  const skipped = await sweep(fileNames, onProgress, visit, unsaved);

  // The sorts are stable, so equals stay in the order of files and lines.
  costly.sort((a, b) => b.cost.degree - a.cost.degree || Number(b.cost.hasHiddenLoop) - Number(a.cost.hasHiddenLoop));
  const result = {
    files: fileNames.length - skipped.length,
    findings: findings
      .flat()
      .sort((a, b) => b.value - a.value || b.finding.depth - a.finding.depth)
      .map(({ finding }) => finding),
    costliestLoops: costly.slice(0, options.costliest ?? 0).map(({ loop }) => loop),
    skipped,
  };
  return { result, sources };
}

function findingsOf(survey: Survey, lines: Lines, options: CheckOptions): Ranked[] {
  const { minPayoff, assumed, maxDepth = Infinity } = options;
  const ranked = ({ span, rule, message, depth, verdict, payoff }: Finding, value: number): Ranked => ({
    finding: { ...lines.locate(span), rule, message, depth, verdict, payoff },
    value,
  });
  const isWanted = ({ payoff, verdict }: Finding): boolean =>
    !payoff || (isAtLeast(payoff, minPayoff) && (assumed || verdict === "safe"));
  const repeating = survey.loops.filter(({ runs }) => runs === "repeatedly");
  return [
    ...survey.findings.filter(isWanted).map((finding) => ranked(finding, valueOf(finding))),
    // A matter of style comes last.
    ...loopsDeeperThan(maxDepth, repeating).map((finding) => ranked(finding, -1)),
  ];
}

/** A bug comes before any saving, and a proof before an assumption of the same payoff. */
function valueOf({ payoff, verdict }: Finding): number {
  return payoff ? 2 * PAYOFFS.indexOf(payoff) + Number(verdict === "safe") : 2 * PAYOFFS.length;
}
