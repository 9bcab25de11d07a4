import { createHash } from "node:crypto";
import { pathToFileURL } from "node:url";
import type * as sarif from "sarif";
import { version } from "../../../package.json";
import type { CheckFinding, CostlyLoop, Location } from "../../../shared/check";
import type { Level } from "../../../shared/policy";
import { helpOn, pageUrlOf, RULE_DESCRIPTIONS, type RuleDescription } from "../../report/catalog";
import type { Checked } from "../check";
import type { Identity } from "../identity";

/** SARIF has no results but those of rules, so the list of the costliest loops needs one. */
const COSTLY_LOOP_HELP =
  "This is one of the loops whose work grows fastest with their data. It is listed for information, and may be as it must.";
const COSTLY_LOOP: sarif.ReportingDescriptor = {
  id: "costly-loop",
  shortDescription: { text: "A loop's cost is more than linear." },
  fullDescription: { text: COSTLY_LOOP_HELP },
  help: { text: COSTLY_LOOP_HELP },
};

/** `identities` may hold more than the result does, such as what a baseline has taken out of it. */
export function toSarif({ result, levels }: Checked, identities: ReadonlyMap<CheckFinding, Identity>): sarif.Log {
  const { findings, suggestions, costliestLoops, skipped } = result;
  const rules = [...RULE_DESCRIPTIONS.map(descriptorOf), COSTLY_LOOP];
  const fingerprints = fingerprintsOf(identities);
  const resultOf = (finding: CheckFinding): sarif.Result =>
    findingResult(finding, levels.get(finding.file)?.[finding.rule], fingerprints.get(finding));
  const notifications = skipped.map(({ file, reason }): sarif.Notification => ({
    level: "error",
    message: plain(`Skipped: ${reason}`),
    locations: [{ physicalLocation: { artifactLocation: artifact(file) } }],
  }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "loop-insight", version, rules } },
        invocations: [{ executionSuccessful: skipped.length === 0, toolExecutionNotifications: notifications }],
        originalUriBaseIds: { SRCROOT: { uri: pathToFileURL("./").href } },
        columnKind: "utf16CodeUnits",
        results: [...[...findings, ...suggestions].map(resultOf), ...costliestLoops.map(loopResult)],
      },
    ],
  };
}

function descriptorOf(rule: RuleDescription): sarif.ReportingDescriptor {
  const { summary, description } = rule.documentation;
  const [firstParagraph] = description.trim().split("\n\n");
  return {
    id: rule.id,
    shortDescription: { text: summary },
    fullDescription: { text: `${summary} ${firstParagraph.replace(/\s+/g, " ")}` },
    help: { text: `${summary}\n\n${description.trim()}`, markdown: helpOn(rule) },
    helpUri: pageUrlOf(rule.id),
    properties: { tags: ["loops"] },
  };
}

/** Equal code in one function is told apart by its order. */
function fingerprintsOf(identities: ReadonlyMap<CheckFinding, Identity>): Map<CheckFinding, string> {
  const counts = new Map<string, number>();
  return new Map(
    [...identities].map(([finding, { file, rule, within, code }]) => {
      const hash = createHash("sha256").update([file, rule, within, code].join("\n")).digest("hex").slice(0, 16);
      counts.set(hash, (counts.get(hash) ?? 0) + 1);
      return [finding, `${hash}:${counts.get(hash)}`];
    }),
  );
}

function findingResult(finding: CheckFinding, level: Level | undefined, fingerprint: string | undefined): sarif.Result {
  const { rule, message, depth, verdict, payoff } = finding;
  const isWarning = level !== "suggest" && (payoff === undefined || (payoff === "high" && verdict === "safe"));
  return {
    ruleId: rule,
    level: level === "error" ? level : isWarning ? "warning" : "note",
    message: plain(message),
    locations: [locationOf(finding)],
    // GitHub's code scanning reads no other name.
    ...(fingerprint && { partialFingerprints: { primaryLocationLineHash: fingerprint } }),
    properties: { depth, verdict, payoff, cpuShare: finding.cpuShare },
  };
}

function loopResult(loop: CostlyLoop): sarif.Result {
  return {
    ruleId: COSTLY_LOOP.id,
    kind: "informational",
    level: "none",
    message: plain(`This loop costs ${loop.cost}.`),
    locations: [locationOf(loop)],
    properties: { depth: loop.depth, cpuShare: loop.cpuShare },
  };
}

function locationOf({ file, line, column, endLine, endColumn }: Location): sarif.Location {
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return { physicalLocation: { artifactLocation: artifact(file), region } };
}

function artifact(file: string): sarif.ArtifactLocation {
  return { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "SRCROOT" };
}

/** In a SARIF message, `{0}` is a placeholder and `[text](target)` a link. Users' code must be neither. */
function plain(text: string): sarif.Message {
  return { text: text.replace(/[{}]/g, "$&$&").replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](") };
}
