import { SummaryCache } from "../../effects/summary-cache";
import { GraphCache } from "../../flow/graph-cache";
import { glanceInto } from "../../index/dependencies";
import { readsLastMatch } from "../../index/last-match";
import type { Compilation } from "../projects/compilation";
import { ReportCache } from "./report-cache";
import type { Edit, Revision } from "./revision";
import { reachOf } from "./ripple";

/** What a project knows, and keeps from one program to the next for as long as edits leave its grounds alone. */
export class Caches {
  readonly reports = new ReportCache();
  readonly graphs = new GraphCache();
  summaryCache = new SummaryCache();

  /** Drops the summaries that the revisions may have made untrue, and doubts such reports. */
  follow(revisions: readonly Revision[], program: Compilation): void {
    if (revisions.some(({ before, after }) => readsLastMatch(before) !== readsLastMatch(after))) return this.doubtAll();
    const outward: Edit[] = [];
    for (const revision of revisions) {
      const { inFunction, routine } = revision;
      if (inFunction && routine && revision.keepsFingerprint(program)) {
        this.reports.follow(inFunction, new Set([glanceInto(routine)]));
        this.summaryCache.forget(routine);
      } else {
        const edit = revision.inStatements();
        this.reports.follow(edit);
        outward.push(edit);
      }
    }
    if (outward.length === 0) return;

    const reach = this.reports.trustsAny ? reachOf(outward, program) : undefined;
    if (!reach) return this.doubtAll();
    this.reports.doubt(reach.places, reach.lookups);
    // Fixes are made from the summary cache, so it is not staked on following names.
    this.summaryCache = new SummaryCache();
  }

  /** For a change that may matter to any code. */
  doubtAll(): void {
    this.reports.doubtAll();
    this.summaryCache = new SummaryCache();
  }
}
