import ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import { hostsWithLoops } from "../../flow/loops";
import type { Routine } from "../../flow/routines";
import type { Insight } from "../../report/insight";
import type { Place, RoutineReport, Span } from "../../report/report";
import { changeBetween, growthOf, moved } from "../changes";
import type { FileReport } from "../messages";
import { faceOf, functionAround } from "./faces";

/** The report on one host. It holds nothing of the program that it came from. */
interface Entry {
  readonly minPayoff: Payoff;
  /** Its offsets count from the start of the host. */
  readonly report: RoutineReport;
  readonly hasFailed: boolean;
  /** The host, and then each routine whose body was read to judge it. */
  readonly sources: readonly Place[];
}

/** A function in which an edit has begun, as it was when the entries were last known to be right. */
interface Edited {
  readonly fileText: string;
  readonly span: Span;
  readonly face: string;
}

/**
 * Keeps reports from one program to the next. An edit within one function that leaves its face alone costs the reports
 * of that function, of those around and in it, and of those that read its body. Any other change costs all of them.
 */
export class ReportCache {
  /** By file, then by the place of the host. */
  private readonly entries = new Map<string, Map<string, Entry>>();
  private readonly edited = new Map<string, Edited>();
  private readonly hosts = new WeakMap<ts.SourceFile, readonly Routine[]>();
  private failures = 0;

  clear(): void {
    this.entries.clear();
    this.edited.clear();
  }

  /** Must come before `file` is parsed again, which spoils its tree. */
  beforeEdit(file: ts.SourceFile, newText: string, program: ts.Program): void {
    if (this.entries.size === 0 || this.edited.has(file.fileName)) return;
    const { start, oldEnd } = changeBetween(file.text, newText);
    const routine = functionAround(file, { start, end: oldEnd });
    const face = routine && faceOf(routine, program.getTypeChecker());
    if (routine && face) this.edited.set(file.fileName, { fileText: file.text, span: placeOf(routine), face });
    else this.clear();
  }

  noteFailure(): void {
    this.failures++;
  }

  /** `giveWay` is called before each judgement, and may throw. */
  reportOf(file: ts.SourceFile, judge: Judge, minPayoff: Payoff, giveWay: () => void): FileReport {
    this.catchUp(judge.program);
    const entries = this.entries.get(file.fileName) ?? new Map<string, Entry>();
    const hosts = this.hosts.get(file) ?? hostsWithLoops(file);
    this.entries.set(file.fileName, entries);
    this.hosts.set(file, hosts);

    let [judged, failures] = [0, 0];
    const reports = hosts.map((host) => {
      let entry = entries.get(keyOf(placeOf(host)));
      if (entry?.minPayoff !== minPayoff) {
        giveWay();
        entries.set(keyOf(placeOf(host)), (entry = this.judge(host, judge.insight, minPayoff)));
        judged++;
      }
      if (entry.hasFailed) failures++;
      return movedReport(entry.report, host.pos);
    });
    const findings = reports.flatMap((report) => report.findings).sort((a, b) => a.span.start - b.span.start);
    return { loops: reports.flatMap((report) => report.loops), findings, failures, judged };
  }

  private judge(host: Routine, insight: Insight, minPayoff: Payoff): Entry {
    const { failures } = this;
    const { report, consulted } = insight.report(host, minPayoff);
    const sources = [host, ...consulted].map(placeOf);
    return { minPayoff, report: movedReport(report, -host.pos), hasFailed: this.failures > failures, sources };
  }

  /** This is put off until a report is wanted, so that a hover after a keystroke does not pay for it. */
  private catchUp(program: ts.Program): void {
    for (const [fileName, { fileText, span, face }] of this.edited) {
      const file = program.getSourceFile(fileName);
      if (!file) return this.clear();
      if (file.text === fileText) continue;
      const change = changeBetween(fileText, file.text);
      const routine = functionAround(file, { start: change.start, end: change.newEnd });
      const isInPlace = routine?.pos === span.start && routine.end === span.end + growthOf(change);
      if (!isInPlace || faceOf(routine, program.getTypeChecker()) !== face) return this.clear();
      this.dropAndShift({ fileName, ...span }, growthOf(change));
    }
    this.edited.clear();
  }

  private dropAndShift(edited: Place, growth: number): void {
    const isAfter = (place: Place): boolean => place.fileName === edited.fileName && place.start >= edited.end;
    const overlaps = (place: Place): boolean =>
      place.fileName === edited.fileName && place.start < edited.end && edited.start < place.end;
    for (const [fileName, entries] of this.entries) {
      const kept = new Map<string, Entry>();
      for (const entry of entries.values()) {
        if (entry.sources.some(overlaps)) continue;
        const sources = entry.sources.map((place) => (isAfter(place) ? { ...place, ...moved(place, growth) } : place));
        kept.set(keyOf(sources[0]), { ...entry, sources });
      }
      this.entries.set(fileName, kept);
    }
  }
}

export interface Judge {
  readonly program: ts.Program;
  readonly insight: Insight;
}

/** A file reaches one past its end, which tells it from a function that fills it. */
function placeOf(routine: Routine): Place {
  return {
    fileName: routine.getSourceFile().fileName,
    start: routine.pos,
    end: routine.end + Number(ts.isSourceFile(routine)),
  };
}

function keyOf({ start, end }: Span): string {
  return `${start} ${end}`;
}

function movedReport({ loops, findings }: RoutineReport, distance: number): RoutineReport {
  const move = <T extends { span: Span }>(item: T): T => ({ ...item, span: moved(item.span, distance) });
  return { loops: loops.map(move), findings: findings.map(move) };
}
