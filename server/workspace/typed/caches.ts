import { Heritage } from "../../effects/heritage";
import { readsLastMatch } from "../../effects/last-match";
import { glanceInto } from "../../effects/lookups";
import { GraphCache } from "../../flow/graph-cache";
import type { Compilation } from "./compilation";
import { ReportCache } from "./report-cache";
import type { Edit, Revision } from "./revision";
import { reachOf } from "./ripple";

/** What a project knows, and keeps from one program to the next for as long as edits leave its grounds alone. */
export class Caches {
  readonly reports = new ReportCache();
  readonly graphs = new GraphCache();
  heritage = new Heritage();

  /** Drops the summaries that the revisions may have made untrue, and doubts such reports. */
  follow(revisions: readonly Revision[], program: Compilation): void {
    if (revisions.some(({ before, after }) => readsLastMatch(before) !== readsLastMatch(after))) return this.doubtAll();
    const outward: Edit[] = [];
    for (const revision of revisions) {
      const { inFunction, routine } = revision;
      if (inFunction && routine && revision.keepsFace(program)) {
        this.reports.follow(inFunction, new Set([glanceInto(routine)]));
        this.heritage.forget(routine);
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
    // Fixes are made from the heritage, so it is not staked on following names.
    this.heritage = new Heritage();
  }

  /** For a change that may matter to any code. */
  doubtAll(): void {
    this.reports.doubtAll();
    this.heritage = new Heritage();
  }
}
