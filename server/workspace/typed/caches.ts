import { Heritage } from "../../effects/heritage";
import { readsLastMatch } from "../../effects/last-match";
import type { Compilation } from "./compilation";
import { ReportCache } from "./report-cache";
import type { Edit, Revision } from "./revision";
import { reachOf } from "./ripple";

/** What a project knows, and keeps from one program to the next for as long as edits leave its grounds alone. */
export class Caches {
  readonly reports = new ReportCache();
  heritage = new Heritage();

  /** Drops what the revisions may have made untrue. If that may be anything, it gives false and is of no more use. */
  follow(revisions: readonly Revision[], program: Compilation): boolean {
    if (revisions.some(({ before, after }) => readsLastMatch(before) !== readsLastMatch(after))) return false;
    const outward: Edit[] = [];
    for (const revision of revisions) {
      const inner = revision.keepsFace(program) ? revision.inFunction : undefined;
      const edit = inner ?? revision.inStatements();
      this.reports.follow(edit);
      if (inner) this.heritage.forget(edit.after, { start: edit.start, end: edit.end + edit.growth });
      else outward.push(edit);
    }
    if (outward.length === 0) return true;

    // Fixes are made from the heritage, so it is not staked on following names.
    this.heritage = new Heritage();
    const reach = this.reports.isEmpty ? undefined : reachOf(outward, program);
    if (reach) this.reports.drop(reach.places, reach.lookups);
    return reach !== undefined;
  }
}
