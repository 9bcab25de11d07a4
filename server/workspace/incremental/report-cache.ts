import ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import { remember } from "../../graph/collections";
import type { Judgement } from "../../report/insight";
import type { Place, RoutineReport, Span } from "../../report/report";
import type { Routine } from "../../syntax/routines";
import { moved } from "../outlines/changes";
import { type Edit, placesAfter } from "./edit";

/** The report on one function. It holds nothing of the program that it came from. */
interface Entry {
  readonly minPayoff: Payoff;
  /** Its offsets count from the start of the function. */
  readonly report: RoutineReport;
  /** The function itself, and then the other code that was read to judge it. */
  readonly dependencies: readonly Place[];
}

/** Keeps reports from one program to the next. */
export class ReportCache {
  /** By the name of the file, and then by the place of the function. */
  private readonly files = new Map<string, Map<string, Entry>>();

  reportOn(routine: Routine, minPayoff: Payoff, judge: () => Judgement): RoutineReport {
    const place = placeOf(routine);
    const entries = remember(this.files, place.fileName, () => new Map<string, Entry>());
    const known = entries.get(keyOf(place));
    if (known?.minPayoff === minPayoff) return movedReport(known.report, routine.pos);
    const { report, dependencies } = judge();
    entries.set(keyOf(place), {
      minPayoff,
      report: movedReport(report, -routine.pos),
      dependencies: [place, ...dependencies.map(placeOf)],
    });
    return report;
  }

  /** Drops the reports that have read the edited function, and moves the others along with their code. */
  follow(edit: Edit): void {
    for (const entries of this.files.values()) {
      const earlier = [...entries.values()];
      entries.clear();
      for (const entry of earlier) {
        const dependencies = placesAfter([edit], entry.dependencies);
        if (dependencies) entries.set(keyOf(dependencies[0]), { ...entry, dependencies });
      }
    }
  }

  clear(): void {
    this.files.clear();
  }

  retain(fileNames: readonly string[]): void {
    for (const fileName of this.files.keys()) if (!fileNames.includes(fileName)) this.files.delete(fileName);
  }
}

/** A file reaches past both its ends, which tells it from a function that fills it. */
export function placeOf(node: ts.Node): Place {
  const margin = Number(ts.isSourceFile(node));
  return { fileName: node.getSourceFile().fileName, start: node.pos - margin, end: node.end + margin };
}

function keyOf({ start, end }: Span): string {
  return `${start} ${end}`;
}

function movedReport(report: RoutineReport, distance: number): RoutineReport {
  const move = <T extends { span: Span }>(item: T): T => ({ ...item, span: moved(item.span, distance) });
  return { ...report, loops: report.loops.map(move), findings: report.findings.map(move) };
}
