import { type CheckFinding, type CheckResult, count, describeRank, type Location } from "../../../shared/check";
import { describeShare, isHot } from "../../../shared/cpu-share";
import type { Lines } from "../lines";
import { type Colors, printable } from "../terminal";
import { codeFrame } from "./code-frame";

export function formatText(result: CheckResult, sources: ReadonlyMap<string, Lines>, colors: Colors): string {
  const entryOf = (finding: CheckFinding): string[] => {
    const lines = sources.get(finding.file);
    return [
      `${colors.bold(place(finding))}  ${colorOf(finding, colors)(describeRank(finding))}  ${colors.dim(finding.rule)}`,
      `  ${printable(finding.message)}`,
      ...(lines ? codeFrame(lines, finding, colors) : []),
    ];
  };
  const paragraphs = result.findings.map(entryOf);
  if (result.suggestions.length > 0) {
    const heading = `${colors.bold("Suggestions")} ${colors.dim("(they leave the exit code alone)")}`;
    paragraphs.push([heading], ...result.suggestions.map(entryOf));
  }
  if (result.costliestLoops.length > 0) {
    const width = result.costliestLoops.reduce((widest, loop) => Math.max(widest, place(loop).length), 0);
    const rows = result.costliestLoops.flatMap((loop) => {
      const facts = [`depth ${loop.depth}`, colors.cyan(printable(loop.cost)), describeShare(loop.cpuShare)].filter(
        Boolean,
      );
      return [
        `  ${place(loop).padEnd(width)}  ${facts.join(" · ")}`,
        ...(loop.blocker ? [`    ${printable(loop.blocker)}`] : []),
      ];
    });
    paragraphs.push([colors.bold("Costliest loops"), ...rows]);
  }
  paragraphs.push([...summary(result, colors), ...summaryOfSuggestions(result.suggestions)]);
  return paragraphs.map((rows) => `${rows.join("\n")}\n`).join("\n");
}

function summary({ files, findings, skipped }: CheckResult, colors: Colors): string[] {
  const scope = `${count(files, "file")} checked${skipped.length > 0 ? `, ${skipped.length} skipped` : ""}`;
  if (findings.length === 0) return [`No findings (${scope}).`];

  const affected = new Set(findings.map(({ file }) => file)).size;
  const rows = [colors.bold(`${count(findings.length, "finding")} in ${count(affected, "file")} (${scope}).`)];
  const safe = findings.filter(({ verdict }) => verdict === "safe");
  if (safe.length > 0) {
    const lows = safe.filter(({ payoff }) => payoff === "low");
    const flag =
      lows.length === 0 ? "" : lows.every(({ cpuShare }) => isHot(cpuShare)) ? " --profile …" : " --min-payoff low";
    rows.push(`\`loop-insight fix${flag}\` applies ${count(safe.length, "safe fix", "safe fixes")}.`);
  }
  return rows;
}

function summaryOfSuggestions(suggestions: readonly CheckFinding[]): string[] {
  const assumed = suggestions.filter(({ verdict }) => verdict === "assumed").length;
  const hint =
    assumed > 0 ? ` \`loop-insight fix --assumed\` also applies ${assumed}, on assumptions that it prints.` : "";
  return suggestions.length > 0 ? [`${count(suggestions.length, "suggestion")}.${hint}`] : [];
}

function place({ file, line, column }: Location): string {
  return `${printable(file)}:${line}:${column}`;
}

function colorOf({ payoff }: CheckFinding, colors: Colors): (text: string) => string {
  if (payoff === undefined) return colors.red;
  return { high: colors.magenta, medium: colors.cyan, low: colors.dim }[payoff];
}
