import type ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import { hostsWithLoops } from "../../flow/loops";
import type { Routine } from "../../flow/routines";
import type { Insight } from "../../report/insight";
import type { RoutineReport } from "../../report/report";
import type { FileReport } from "../messages";

export class ReportCache {
  private entries = new WeakMap<Routine, { minPayoff: Payoff; report: RoutineReport; hasFailed: boolean }>();
  private failures = 0;
  private program: ts.Program | undefined;

  follow(program: ts.Program): void {
    if (program !== this.program) this.entries = new WeakMap();
    this.program = program;
  }

  noteFailure(): void {
    this.failures++;
  }

  reportOf(file: ts.SourceFile, insight: Insight, minPayoff: Payoff, giveWay: () => void): FileReport {
    let judged = 0;
    const entries = hostsWithLoops(file).map((host) => {
      let entry = this.entries.get(host);
      if (entry?.minPayoff === minPayoff) return entry;
      giveWay();
      judged++;
      const { failures } = this;
      entry = { minPayoff, report: insight.report(host, minPayoff).report, hasFailed: this.failures > failures };
      this.entries.set(host, entry);
      return entry;
    });
    return {
      loops: entries.flatMap(({ report }) => report.loops),
      findings: entries.flatMap(({ report }) => report.findings).sort((a, b) => a.span.start - b.span.start),
      failures: entries.filter(({ hasFailed }) => hasFailed).length,
      judged,
    };
  }
}
