import { SummaryCache } from "../../effects/summary-cache";
import { GraphCache } from "../../flow/graph-cache";
import type { Compilation } from "../projects/compilation";
import type { Edit } from "./edit";
import { ReportCache } from "./report-cache";
import type { Revision } from "./revision";

/** What a project keeps from one program to the next. */
export class Caches {
  readonly reports = new ReportCache();
  readonly graphs = new GraphCache();
  summaryCache = new SummaryCache();
  /** Those that led to the present program. Undefined if all was dropped then. */
  lastEdits: readonly Edit[] | undefined;

  /** An edit that leaves a function's interface fingerprint alone drops what has read its body. Any other drops all. */
  follow(revisions: readonly Revision[], program: Compilation): void {
    for (const revision of revisions) {
      const { inFunction, routine } = revision;
      if (!inFunction || !routine || !revision.keepsFingerprint(program)) return this.clear();
      this.reports.follow(inFunction);
      this.summaryCache.forget(routine, inFunction.newNames);
    }
    this.lastEdits = revisions.flatMap(({ inFunction }) => inFunction ?? []);
  }

  /** The graphs stay, since they depend on nothing but their own nodes. */
  clear(): void {
    this.lastEdits = undefined;
    this.reports.clear();
    this.summaryCache = new SummaryCache();
  }
}
