import { pathToFileURL } from "node:url";
import type * as sarif from "sarif";
import { version } from "../../../package.json";
import type { CheckFinding, CheckResult, CostlyLoop, Location } from "../../../shared/check";
import { RULE_DESCRIPTIONS } from "../../report/catalog";

/** SARIF has no results but those of rules, so the list of the costliest loops needs one. */
const COSTLY_LOOP = { id: "costly-loop", shortDescription: { text: "A loop's cost is more than linear." } };

export function toSarif({ findings, suggestions, costliestLoops, skipped }: CheckResult): sarif.Log {
  const rules = [
    ...RULE_DESCRIPTIONS.map(({ id, documentation }) => ({ id, shortDescription: { text: documentation.summary } })),
    COSTLY_LOOP,
  ];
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
        results: [...[...findings, ...suggestions].map(findingResult), ...costliestLoops.map(loopResult)],
      },
    ],
  };
}

function findingResult(finding: CheckFinding): sarif.Result {
  const { rule, message, depth, verdict, payoff } = finding;
  const isWarning = payoff === undefined || (payoff === "high" && verdict === "safe");
  return {
    ruleId: rule,
    level: isWarning ? "warning" : "note",
    message: plain(message),
    locations: [locationOf(finding)],
    properties: { depth, verdict, payoff },
  };
}

function loopResult(loop: CostlyLoop): sarif.Result {
  return {
    ruleId: COSTLY_LOOP.id,
    kind: "informational",
    level: "none",
    message: plain(`This loop costs ${loop.cost}.`),
    locations: [locationOf(loop)],
    properties: { depth: loop.depth },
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
