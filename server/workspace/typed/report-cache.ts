import ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import type { Lookup } from "../../effects/lookups";
import { hostsWithLoops } from "../../flow/loops";
import type { Routine } from "../../flow/routines";
import { append } from "../../graph/collections";
import type { Insight } from "../../report/insight";
import type { Place, RoutineReport, Span } from "../../report/report";
import { moved } from "../changes";
import type { FileReport } from "../messages";
import type { Edit } from "./revision";

/** The report on one host. It holds nothing of the program that it came from. */
interface Entry {
  readonly minPayoff: Payoff;
  /** Its offsets count from the start of the host. */
  readonly report: RoutineReport;
  readonly hasFailed: boolean;
  /** The host, and then each routine whose body was read to judge it. */
  readonly sources: readonly Place[];
  readonly lookups: readonly Lookup[];
}

/** Keeps reports from one program to the next, each with the code and the lookups that it rests on. */
export class ReportCache {
  /** By file, then by the place of the host. */
  private readonly entries = new Map<string, Map<string, Entry>>();
  private readonly hosts = new WeakMap<ts.SourceFile, readonly Routine[]>();
  private failures = 0;

  get isEmpty(): boolean {
    return [...this.entries.values()].every(({ size }) => size === 0);
  }

  noteFailure(): void {
    this.failures++;
  }

  /** `giveWay` is called before each judgement, and may throw. */
  reportOf(
    file: ts.SourceFile,
    insightFor: (judged: number) => Insight,
    minPayoff: Payoff,
    giveWay: () => void,
  ): FileReport {
    const entries = this.entries.get(file.fileName) ?? new Map<string, Entry>();
    const hosts = this.hosts.get(file) ?? hostsWithLoops(file);
    this.entries.set(file.fileName, entries);
    this.hosts.set(file, hosts);

    let [judged, failures] = [0, 0];
    const reports = hosts.map((host) => {
      let entry = entries.get(keyOf(placeOf(host)));
      if (entry?.minPayoff !== minPayoff) {
        giveWay();
        entries.set(keyOf(placeOf(host)), (entry = this.judge(host, insightFor(judged), minPayoff)));
        judged++;
      }
      if (entry.hasFailed) failures++;
      return movedReport(entry.report, host.pos);
    });
    const findings = reports.flatMap((report) => report.findings).sort((a, b) => a.span.start - b.span.start);
    return { loops: reports.flatMap((report) => report.loops), findings, failures, judged };
  }

  /** Drops the reports on the edited code, on the functions around it, and on those that read a body in it. */
  follow(edited: Edit): void {
    const isAfter = (place: Place): boolean => place.fileName === edited.fileName && place.start >= edited.end;
    this.drop([edited]);
    for (const [fileName, entries] of this.entries) {
      const kept = new Map<string, Entry>();
      for (const entry of entries.values()) {
        const sources = entry.sources.map((place) =>
          isAfter(place) ? { ...place, ...moved(place, edited.growth) } : place,
        );
        kept.set(keyOf(sources[0]), { ...entry, sources });
      }
      this.entries.set(fileName, kept);
    }
  }

  drop(places: readonly Place[], changed?: ReadonlySet<Lookup>): void {
    const byFile = new Map<string, Place[]>();
    for (const place of places) append(byFile, place.fileName, place);
    const isHit = ({ fileName, start, end }: Place): boolean =>
      !!byFile.get(fileName)?.some((place) => start < place.end && place.start < end);
    for (const entries of this.entries.values()) {
      for (const [key, { sources, lookups }] of entries) {
        if (sources.some(isHit) || (changed && lookups.some((lookup) => changed.has(lookup)))) entries.delete(key);
      }
    }
  }

  private judge(host: Routine, insight: Insight, minPayoff: Payoff): Entry {
    const { failures } = this;
    const { report, consulted, lookups } = insight.report(host, minPayoff);
    const sources = [host, ...consulted].map(placeOf);
    return { minPayoff, report: movedReport(report, -host.pos), hasFailed: this.failures > failures, sources, lookups };
  }
}

/** A file reaches past both its ends, which tells it from a function that fills it, and takes in what is added there. */
function placeOf(routine: Routine): Place {
  const margin = Number(ts.isSourceFile(routine));
  return { fileName: routine.getSourceFile().fileName, start: routine.pos - margin, end: routine.end + margin };
}

function keyOf({ start, end }: Span): string {
  return `${start} ${end}`;
}

function movedReport({ loops, findings }: RoutineReport, distance: number): RoutineReport {
  const move = <T extends { span: Span }>(item: T): T => ({ ...item, span: moved(item.span, distance) });
  return { loops: loops.map(move), findings: findings.map(move) };
}
