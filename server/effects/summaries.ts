import { remember } from "../graph/collections";
import type { DependencySet } from "../index/dependencies";
import { isCallee } from "../syntax/nodes";
import type { Routine } from "../syntax/routines";
import { interpret } from "./interpret/steps";
import type { Project } from "./project";
import { NO_EFFECTS, sizeOf, summarise, type Summary } from "./summary";
import type { Studied, SummaryCache } from "./summary-cache";

/** A routine that reaches more than this many is taken for unknown code. */
const MAX_REACHED = 32;
/** The same goes for a recursion whose summaries have not settled after this many rounds, and for a huge routine or summary. */
const MAX_ROUNDS = 8;
const MAX_STEPS = 2_000;
const MAX_SIZE = 250;

/** Ends the work on a routine that is past a cap. So is every routine that reaches it. */
class PastCap extends Error {}

interface Frame {
  readonly routine: Routine;
  /** The outermost frame whose unfinished summary this one has used. */
  dependsOn: number;
}

/** Computes summaries on demand. Each is the same whatever was asked before, so answers never depend on history. */
export class Summaries {
  private readonly finished = new Map<Routine, Studied>();
  private readonly stack: Frame[] = [];
  /** The members of a recursion that is being solved. One that is `fresh` has been computed in this round. */
  private readonly drafts = new Map<Routine, { summary: Summary; dependsOn: number; isFresh: boolean }>();
  private readonly reached = new Set<Routine>();
  /** For the routines that the present question has reached. */
  private readonly dependencies = new Map<Routine, DependencySet>();
  private growth = 0;

  constructor(
    private readonly project: Project,
    private readonly summaryCache: SummaryCache,
  ) {}

  /** Undefined for a routine that is past a cap. */
  of(routine: Routine): Summary | undefined {
    if (this.stack.length > 0) return this.nested(routine);
    const studied = this.studied(routine);
    if (studied) return studied.summary;
    try {
      return this.nested(routine);
    } catch (error) {
      if (!(error instanceof PastCap)) throw error;
      this.finish(routine, undefined);
      return undefined;
    } finally {
      this.stack.length = 0;
      this.drafts.clear();
      this.reached.clear();
      this.dependencies.clear();
    }
  }

  /** Undefined until `of` has been asked. */
  studied(routine: Routine): Studied | undefined {
    const studied = this.finished.get(routine) ?? this.summaryCache.studied(routine);
    this.project.dependencies.add(studied?.dependencies);
    return studied;
  }

  private dependenciesOf(routine: Routine): DependencySet {
    return remember(this.dependencies, routine, () => new Set());
  }

  private finish(routine: Routine, summary: Summary | undefined): void {
    const studied = {
      summary,
      consulted: summary?.consulted ?? new Set(this.reached),
      dependencies: this.dependenciesOf(routine),
    };
    for (const other of studied.consulted) studied.dependencies.add(other);
    this.finished.set(routine, studied);
    this.summaryCache.keep(routine, studied, (variable) => this.project.variables.canBeFoundAgain(variable));
  }

  private nested(routine: Routine): Summary {
    const dependencies = this.dependenciesOf(routine);
    // In a recursion they are still growing.
    this.project.dependencies.add(dependencies);
    return this.project.dependencies.track(() => this.bestSoFar(routine), dependencies).value;
  }

  private bestSoFar(routine: Routine): Summary {
    this.reach(routine);
    const summary = this.studied(routine)?.summary;
    if (summary) return summary;

    const draft = this.drafts.get(routine);
    const position = this.stack.findIndex((frame) => frame.routine === routine);
    if (position < 0 && !draft?.isFresh) return this.compute(routine);
    this.dependOn(position >= 0 ? position : (draft?.dependsOn ?? 0));
    return draft?.summary ?? { ...NO_EFFECTS, effects: [{ kind: "work", payoff: "high", at: routine }] };
  }

  /** It looks ahead along calls by name, which need no types, so most routines past a cap are never interpreted. */
  private reach(start: Routine): void {
    const pending = [start];
    for (const routine of pending) {
      const studied = this.studied(routine);
      const isNew = !this.reached.has(routine);
      for (const other of studied?.consulted ?? [routine]) this.reached.add(other);
      if (studied && !studied.summary) this.giveUp();
      if (this.reached.size > MAX_REACHED) throw new PastCap();
      if (isNew && !studied) pending.push(...this.calledByNameIn(routine));
    }
  }

  private calledByNameIn(routine: Routine): Routine[] {
    const { steps } = this.project.flowOf(routine);
    if (steps.length > MAX_STEPS) this.giveUp();
    return steps.flatMap(({ kind, node, block }) => {
      const isCall = kind === "read" && block !== undefined && isCallee(node);
      return (isCall && this.project.members.functionIn(node)) || [];
    });
  }

  private compute(routine: Routine): Summary {
    const position = this.stack.length;
    const frame = { routine, dependsOn: Infinity };
    this.stack.push(frame);
    const flow = this.project.flowOf(routine);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const growth = this.growth;
      const summary = summarise(interpret(this.project, flow, true));
      if (sizeOf(summary) > MAX_SIZE) this.giveUp();
      const earlier = this.drafts.get(routine)?.summary;
      if (frame.dependsOn <= position && (!earlier || sizeOf(summary) > sizeOf(earlier))) this.growth++;
      this.drafts.set(routine, { summary, dependsOn: Math.min(frame.dependsOn, position), isFresh: true });
      const members = [...this.drafts].filter(([, draft]) => draft.isFresh && draft.dependsOn >= position);
      if (frame.dependsOn < position) {
        // What has waited for this frame now waits for the outer one, since another routine will take this position.
        for (const [, draft] of members) draft.dependsOn = frame.dependsOn;
        this.stack.pop();
        this.dependOn(frame.dependsOn);
        return summary;
      }
      const isSettled = frame.dependsOn > position || growth === this.growth;
      for (const [member, draft] of members) {
        draft.isFresh = false;
        if (isSettled) this.finish(member, draft.summary);
      }
      if (!isSettled) continue;
      this.stack.pop();
      return summary;
    }
    return this.giveUp();
  }

  private dependOn(position: number): void {
    const frame = this.stack[this.stack.length - 1];
    frame.dependsOn = Math.min(frame.dependsOn, position);
  }

  private giveUp(): never {
    for (const { routine } of this.stack) this.finish(routine, undefined);
    throw new PastCap();
  }
}
