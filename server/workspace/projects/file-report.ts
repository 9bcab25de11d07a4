import type ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import type { GraphCache } from "../../flow/graph-cache";
import { routinesWithLoops } from "../../flow/loops";
import { type Insight, joined } from "../../report/insight";
import { nodeCache } from "../../syntax/node-cache";
import type { Routine } from "../../syntax/routines";
import type { ReportCache } from "../incremental/report-cache";
import type { FileReport } from "../threads/messages";

const hostsOfFiles = nodeCache<readonly Routine[]>();

interface Means {
  /** Is called before the work on each function, and may throw. */
  readonly nextInsight: (done: number) => Insight;
  readonly graphs: GraphCache;
  /** Without it, no report is kept. */
  readonly reports?: ReportCache;
}

export function reportOfFile(file: ts.SourceFile, minPayoff: Payoff, means: Means): FileReport {
  const { nextInsight, graphs } = means;
  const { built } = graphs;
  const hosts = hostsOfFiles.get(file) ?? routinesWithLoops(file);
  hostsOfFiles.set(file, hosts);

  let judgements = 0;
  const reports = hosts.map(
    (host) =>
      means.reports?.reportOn(host, minPayoff, () => nextInsight(judgements++).judge(host, minPayoff)) ??
      nextInsight(judgements++).report(host, minPayoff),
  );
  const failures = reports.filter(({ hasFailed }) => hasFailed).length;
  return { ...joined(reports), failures, work: { judgements, typedGraphs: graphs.built - built } };
}
