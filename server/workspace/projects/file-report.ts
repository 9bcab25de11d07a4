import type ts from "typescript";
import type { Payoff } from "../../../shared/payoff";
import type { GraphCache } from "../../flow/graph-cache";
import { routinesWithLoops } from "../../flow/loops";
import { type Insight, joined } from "../../report/insight";
import { nodeCache } from "../../syntax/node-cache";
import type { Routine } from "../../syntax/routines";
import type { Judge, ReportCache } from "../incremental/report-cache";
import type { FileReport } from "../threads/messages";

const hostsOfFiles = nodeCache<readonly Routine[]>();

interface Means {
  /** Is called before the work on each function, and may throw. */
  readonly nextInsight: (done: number) => Insight;
  readonly graphs: GraphCache;
  /** Without it, no facts are noted. */
  readonly reports?: ReportCache;
}

export function reportOfFile(file: ts.SourceFile, minPayoff: Payoff, means: Means): FileReport {
  const { nextInsight, graphs } = means;
  const { built } = graphs;
  const hosts = hostsOfFiles.get(file) ?? routinesWithLoops(file);
  hostsOfFiles.set(file, hosts);

  const work = { judgements: 0, checks: 0 };
  const insightFor = (task: keyof typeof work): Insight => {
    const insight = nextInsight(work.judgements + work.checks);
    work[task]++;
    return insight;
  };
  const judge: Judge = {
    judge: (host) => insightFor("judgements").judge(host, minPayoff),
    confirm: (host, facts) => insightFor("checks").confirm(host, facts),
  };
  const reports =
    means.reports?.reportsOn(file.fileName, hosts, minPayoff, judge) ??
    hosts.map((host) => insightFor("judgements").report(host, minPayoff));
  const failures = reports.filter(({ hasFailed }) => hasFailed).length;
  return { ...joined(reports), failures, work: { ...work, typedGraphs: graphs.built - built } };
}
