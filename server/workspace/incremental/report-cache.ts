import ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import type { Facts } from "../../facts/inquiry";
import { identityOf, startOf } from "../../facts/node-text";
import { append, remember } from "../../graph/collections";
import type { Lookup } from "../../index/dependencies";
import type { Footing, Judgement } from "../../report/insight";
import type { Place, RoutineReport, Span } from "../../report/report";
import type { Routine } from "../../syntax/routines";
import { moved } from "../outlines/changes";
import type { Edit } from "./revision";

/** The report on one host. It holds nothing of the program that it came from. */
interface Entry {
  readonly identity: string;
  readonly minPayoff: Payoff;
  /** Its offsets count from the start of the host. */
  readonly report: RoutineReport;
  readonly facts: Facts;
  /** The host, and then each routine whose body was read to judge it. */
  readonly sources: readonly Place[];
  readonly lookups: readonly Lookup[];
}

interface Shelf {
  /** Those that no edit can have reached, by the place of the host. */
  trusted: Map<string, Entry>;
  /** Those that hold if their facts do, by the identity of the host. */
  readonly doubted: Map<string, Map<Facts, Entry>>;
}

/** The work that the cache cannot do by itself. */
export interface Judge {
  judge(host: Routine): Judgement;
  confirm(host: Routine, facts: Facts): Footing | undefined;
}

/** Keeps reports from one program to the next. An edit casts doubt on those that it may reach, and their facts decide. */
export class ReportCache {
  private readonly shelves = new Map<string, Shelf>();

  get trustsAny(): boolean {
    return [...this.shelves.values()].some(({ trusted }) => trusted.size > 0);
  }

  /** `hosts` are all that the file has. If `judge` throws, what was found so far is kept. */
  reportsOn(fileName: string, hosts: readonly Routine[], minPayoff: Payoff, judge: Judge): RoutineReport[] {
    const shelf = remember(this.shelves, fileName, (): Shelf => ({ trusted: new Map(), doubted: new Map() }));
    const reports = hosts.map((host) => {
      const key = keyOf(placeOf(host));
      let entry = shelf.trusted.get(key);
      if (entry?.minPayoff !== minPayoff) shelf.trusted.set(key, (entry = entryFor(host, minPayoff, shelf, judge)));
      return movedReport(entry.report, startOf(host));
    });
    shelf.doubted.clear();
    return reports;
  }

  /** Doubts the reports on the edited code, on the functions around it, on those that read a body in it, and by `changed`. */
  follow(edited: Edit, changed?: ReadonlySet<Lookup>): void {
    const isAfter = (place: Place): boolean => place.fileName === edited.fileName && place.start >= edited.end;
    this.doubt([edited], changed);
    for (const shelf of this.shelves.values()) {
      const kept = new Map<string, Entry>();
      for (const entry of shelf.trusted.values()) {
        const sources = entry.sources.map((place) =>
          isAfter(place) ? { ...place, ...moved(place, edited.growth) } : place,
        );
        kept.set(keyOf(sources[0]), { ...entry, sources });
      }
      shelf.trusted = kept;
    }
  }

  doubt(places: readonly Place[], changed?: ReadonlySet<Lookup>): void {
    const byFile = new Map<string, Place[]>();
    for (const place of places) append(byFile, place.fileName, place);
    const isHit = ({ fileName, start, end }: Place): boolean =>
      !!byFile.get(fileName)?.some((place) => start < place.end && place.start < end);
    this.doubtEach(
      ({ sources, lookups }) => sources.some(isHit) || (!!changed && lookups.some((lookup) => changed.has(lookup))),
    );
  }

  doubtAll(): void {
    this.doubtEach(() => true);
  }

  retain(fileNames: readonly string[]): void {
    for (const fileName of this.shelves.keys()) if (!fileNames.includes(fileName)) this.shelves.delete(fileName);
  }

  private doubtEach(isReached: (entry: Entry) => boolean): void {
    for (const { trusted, doubted } of this.shelves.values()) {
      for (const [key, entry] of trusted) {
        if (!isReached(entry)) continue;
        trusted.delete(key);
        // A judgement that has failed may have left out the very question that it failed at.
        if (!entry.report.hasFailed) remember(doubted, entry.identity, () => new Map()).set(entry.facts, entry);
      }
    }
  }
}

function entryFor(host: Routine, minPayoff: Payoff, { doubted }: Shelf, judge: Judge): Entry {
  const identity = identityOf(host);
  const standingOn = ({ consulted, lookups }: Footing): Pick<Entry, "sources" | "lookups"> => ({
    sources: [host, ...consulted].map(placeOf),
    lookups,
  });
  for (const earlier of doubted.get(identity)?.values() ?? []) {
    const footing = earlier.minPayoff === minPayoff && judge.confirm(host, earlier.facts);
    if (footing) return { ...earlier, ...standingOn(footing) };
  }
  const { report, facts, ...footing } = judge.judge(host);
  return { identity, minPayoff, report: movedReport(report, -startOf(host)), facts, ...standingOn(footing) };
}

/** A file reaches past both its ends, which tells it from a function that fills it, and takes in what is added there. */
function placeOf(routine: Routine): Place {
  const margin = Number(ts.isSourceFile(routine));
  return { fileName: routine.getSourceFile().fileName, start: routine.pos - margin, end: routine.end + margin };
}

function keyOf({ start, end }: Span): string {
  return `${start} ${end}`;
}

function movedReport(report: RoutineReport, distance: number): RoutineReport {
  const move = <T extends { span: Span }>(item: T): T => ({ ...item, span: moved(item.span, distance) });
  return { ...report, loops: report.loops.map(move), findings: report.findings.map(move) };
}
