import { pathToFileURL } from "node:url";
import type * as sarif from "sarif";
import { version } from "../../../package.json";
import type { CheckFinding, CheckResult, CostlyLoop, Location, Rule } from "../../../shared/check";

const RULES: Record<Rule | "costly-loop", string> = {
  invariant: "A loop computes the same value on every pass.",
  "includes-to-set": "A loop searches the same array on every pass, where a Set would answer at once.",
  "shared-collator": "A loop sets up the same locale comparison on every pass.",
  "endless-loop": "A loop's condition never changes, and nothing else leaves the loop.",
  "max-depth": "A loop is nested deeper than the limit.",
  "costly-loop": "A loop's cost is more than linear.",
};

export function toSarif({ findings, costliestLoops, skipped }: CheckResult): sarif.Log {
  const rules = Object.entries(RULES).map(([id, text]) => ({ id, shortDescription: { text } }));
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
        results: [...findings.map(findingResult), ...costliestLoops.map(loopResult)],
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
    ruleId: "costly-loop",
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
