import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver/node";
import { DIAGNOSTIC_SOURCE } from "../../shared/commands";
import { type Policy, standingOf } from "../../shared/policy";
import { loopsDeeperThan, pageUrlOf } from "../report/catalog";
import { mistakesInComments } from "../report/ignore";
import type { Finding } from "../report/report";
import type { Survey } from "../workspace/answers";
import type { Note } from "../workspace/components/translation";
import type { Inquiry } from "./language-support";

export function diagnosticsOf({ findings, loops, note }: Survey, inquiry: Inquiry): Diagnostic[] {
  const { document, settings } = inquiry;
  const reports = [...findings, ...loopsDeeperThan(settings.maxDepth, loops)].flatMap((finding): Diagnostic | [] => {
    const severity = severityOf(finding, settings);
    if (!severity) return [];
    const { span, message, rule } = finding;
    const link = { code: rule, codeDescription: { href: pageUrlOf(rule) } };
    return { range: document.rangeOf(span), severity, source: DIAGNOSTIC_SOURCE, ...link, message };
  });
  const notes = [...(note ? [note] : []), ...mistakesInComments(document.text)];
  return [...reports, ...notes.map((it) => diagnosticOfNote(it, inquiry))];
}

function severityOf(finding: Finding, policy: Policy): DiagnosticSeverity | undefined {
  const { rule, payoff } = finding;
  const standing = standingOf(finding, policy);
  if (standing !== "finding") return standing && DiagnosticSeverity.Hint;
  if (policy.rules[rule] === "error") return DiagnosticSeverity.Error;
  if (!payoff) return DiagnosticSeverity.Warning;
  return payoff === "high" ? DiagnosticSeverity.Information : DiagnosticSeverity.Hint;
}

function diagnosticOfNote({ span, message }: Note, { document }: Inquiry): Diagnostic {
  return {
    range: document.rangeOf(span),
    severity: DiagnosticSeverity.Information,
    source: DIAGNOSTIC_SOURCE,
    message,
  };
}
