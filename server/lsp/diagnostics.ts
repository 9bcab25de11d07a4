import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver/node";
import { DIAGNOSTIC_SOURCE } from "../../shared/commands";
import { type Payoff, standingOf } from "../../shared/payoff";
import type { Finding } from "../report/report";
import type { Note } from "../workspace/components/translation";
import type { Inquiry } from "./language-support";

export function diagnosticsOf(findings: readonly Finding[], { document, settings }: Inquiry): Diagnostic[] {
  return findings.flatMap((finding) => {
    const severity = severityOf(finding, settings.minPayoff);
    const { span, message, rule } = finding;
    return severity
      ? [{ range: document.rangeOf(span), severity, source: DIAGNOSTIC_SOURCE, code: rule, message }]
      : [];
  });
}

function severityOf(finding: Finding, minPayoff: Payoff): DiagnosticSeverity | undefined {
  const { verdict, payoff } = finding;
  if (!payoff) return DiagnosticSeverity.Warning;
  if (!standingOf(finding, minPayoff)) return undefined;
  return verdict === "safe" && payoff === "high" ? DiagnosticSeverity.Information : DiagnosticSeverity.Hint;
}

export function diagnosticOfNote({ span, message }: Note, { document }: Inquiry): Diagnostic {
  return {
    range: document.rangeOf(span),
    severity: DiagnosticSeverity.Information,
    source: DIAGNOSTIC_SOURCE,
    message,
  };
}
