import type ts from "typescript";
import type { Step } from "../flow/flow-graph";
import { remember } from "../graph/collections";
import type { AnalyzedFunction, Loop } from "./analyzed-function";
import { anchorOf } from "./anchor";
import { asksForNews, isCandidate } from "./candidates";
import { Identity } from "./identity";
import { Invariance } from "./invariance";
import { isAwaitedChange } from "./polling";
import type { Target } from "./speculation";
import { type Assumption, type Blocked, type Invariant, isSafe, type Verdict } from "./verdict";

/** The loops that an expression is invariant in, innermost first, with the verdict for each. */
export interface Reach {
  readonly kind: "reach";
  readonly levels: readonly { readonly loop: Loop; readonly verdict: Invariant }[];
}

/** The outermost loop that work can leave, and ahead of which there is room for a declaration. */
export interface Destination {
  readonly target: Target;
  readonly verdict: Invariant;
  /** The loops that the work leaves, innermost first. */
  readonly loops: readonly Loop[];
}

/** Judges the expressions of one function, each against the loops around it. */
export class Verdicts {
  private readonly invariance = new Map<Loop, Invariance>();
  private readonly verdicts = new Map<Loop, Map<ts.Node, Verdict>>();
  private identity: Identity | undefined;

  constructor(readonly fn: AnalyzedFunction) {}

  /** Whether `node`, or some of its steps, give equal results on every pass of `loop`, be they different objects. */
  invarianceOf(node: ts.Node, loop: Loop, extent = this.fn.flow.extents.get(node)): Verdict {
    if (!extent) return { kind: "blocked", reason: "unsupported", at: node };
    const verdict = remember(this.invariance, loop, () => new Invariance(this.fn, loop)).of(extent, node);
    const isPlainlyFalse = (assumption: Assumption): boolean =>
      assumption.kind === "leaves alone"
        ? isAwaitedChange(this.fn, node, loop)
        : isUnknownCall(assumption) && asksForNews(assumption.at);
    const news = verdict.kind === "invariant" && verdict.assumptions.find(isPlainlyFalse);
    return news ? { kind: "blocked", reason: "varies", at: news.at } : verdict;
  }

  /** Whether one result of `node` can serve every pass of `loop`. */
  verdictOn(node: ts.Expression, loop: Loop): Verdict {
    const known = remember(this.verdicts, loop, () => new Map());
    return remember(known, node, () => {
      const verdict = this.invarianceOf(node, loop);
      const extent = this.fn.flow.extents.get(node);
      if (verdict.kind === "blocked" || !extent || !this.fn.givesObjects(node)) return verdict;
      return (this.identity ??= new Identity(this.fn)).check(node, extent, verdict);
    });
  }

  /** Undefined for what is no candidate, or is in no loop. A safe verdict is never traded for a wider assumed one. */
  reachOf(node: ts.Node): Reach | Blocked | undefined {
    const step = this.fn.lastStepOf(node);
    const loops = step ? this.fn.loopsAround(step) : [];
    if (loops.length === 0 || !isCandidate(this.fn, node)) return undefined;
    return reachThrough(loops, (loop) => this.verdictOn(node, loop));
  }

  /** How far out the work at `step` can go, when `judge` gives its verdict for each loop. */
  destinationOf(step: Step, judge: (loop: Loop) => Verdict): Destination | undefined {
    const reach = reachThrough(this.fn.loopsAround(step), judge);
    const levels = reach.kind === "reach" ? reach.levels : [];
    for (const [index, { loop, verdict }] of [...levels.entries()].reverse()) {
      const anchor = anchorOf(this.fn, loop);
      if (anchor)
        return { target: { loop, anchor }, verdict, loops: levels.slice(0, index + 1).map((level) => level.loop) };
    }
    return undefined;
  }
}

export function reachThrough(loops: readonly Loop[], judge: (loop: Loop) => Verdict): Reach | Blocked {
  const levels: { loop: Loop; verdict: Invariant }[] = [];
  for (const loop of loops) {
    const verdict = judge(loop);
    if (verdict.kind === "blocked" && levels.length === 0) return verdict;
    if (verdict.kind === "blocked" || (levels.length > 0 && isSafe(levels[0].verdict) && !isSafe(verdict))) break;
    levels.push({ loop, verdict });
  }
  return { kind: "reach", levels };
}

export function isUnknownCall(assumption: Assumption): boolean {
  return assumption.kind === "is pure" && assumption.cause === "call";
}
