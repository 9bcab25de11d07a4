import ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import { remember } from "../../graph/collections";
import { type Dependency, holdsFunction } from "../../index/dependencies";
import type { Judgement } from "../../report/insight";
import type { Place, RoutineReport, Span } from "../../report/report";
import { isFunctionWithBody, isRoutine, type Routine } from "../../syntax/routines";
import { moved } from "../outlines/changes";
import { dependenciesAfter, type Edit, type PlacedDependencies } from "./edit";

/** The report on one function. It holds nothing of the program that it came from. */
interface Entry {
  readonly minPayoff: Payoff;
  /** Its offsets count from the start of the function. */
  readonly report: RoutineReport;
  /** The function itself comes first. */
  readonly dependencies: PlacedDependencies;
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
      dependencies: placed([routine, ...dependencies]),
    });
    return report;
  }

  /** Drops the reports that have read the edited function, and moves the others along with their code. */
  follow(edit: Edit): void {
    for (const entries of this.files.values()) {
      const earlier = [...entries.values()];
      entries.clear();
      for (const entry of earlier) {
        const dependencies = dependenciesAfter([edit], entry.dependencies);
        if (dependencies) entries.set(keyOf(dependencies.places[0]), { ...entry, dependencies });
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

/** A node without a function in it stands for the function around it, and no edit in a body reaches one at the top. */
export function placed(dependencies: Iterable<Dependency>): PlacedDependencies {
  const [code, names] = [new Set<ts.Node>(), new Set<string>()];
  for (const item of dependencies) {
    if (typeof item === "string") names.add(item);
    else {
      const holder = isRoutine(item) || holdsFunction(item) ? item : ts.findAncestor(item, isFunctionWithBody);
      if (holder) code.add(holder);
    }
  }
  return { places: [...code].map(placeOf), names: [...names] };
}

/** A file reaches past both its ends, which tells it from a function that fills it. */
function placeOf(node: ts.Node): Place {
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
