import type ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import { routinesToReportOn } from "../../cost/signs";
import type { GraphCache } from "../../flow/graph-cache";
import type { Dependency } from "../../index/dependencies";
import { type Insight, joined, type Judgement } from "../../report/insight";
import { nodeCache } from "../../syntax/node-cache";
import type { Routine } from "../../syntax/routines";
import { placed, type ReportCache } from "../incremental/report-cache";
import type { FileReport } from "../threads/messages";

const routinesOfFiles = nodeCache<readonly Routine[]>();

interface Means {
  /** Is called before the work on each function, and may throw. */
  readonly nextInsight: (done: number) => Insight;
  readonly graphs: GraphCache;
  /** Absent for a text that will not be asked about again. Its dependencies then go with the report. */
  readonly reports?: ReportCache;
  readonly project: string;
}

export function reportOfFile(file: ts.SourceFile, minPayoff: Payoff, means: Means): FileReport {
  const { nextInsight, graphs, project } = means;
  const { built } = graphs;
  const routines = routinesOfFiles.get(file) ?? routinesToReportOn(file);
  routinesOfFiles.set(file, routines);

  let judgements = 0;
  const read = new Set<Dependency>();
  const judge = (routine: Routine): Judgement => {
    const judgement = nextInsight(judgements++).judge(routine, minPayoff);
    if (!means.reports) for (const dependency of judgement.dependencies) read.add(dependency);
    return judgement;
  };
  const reports = routines.map(
    (routine) => means.reports?.reportOn(routine, minPayoff, () => judge(routine)) ?? judge(routine).report,
  );
  const failures = reports.filter(({ hasFailed }) => hasFailed).length;
  const report = { ...joined(reports), failures, work: { judgements, typedGraphs: graphs.built - built } };
  return means.reports ? report : { ...report, dependencies: { project, ...placed(read) } };
}
