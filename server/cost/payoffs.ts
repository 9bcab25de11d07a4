// Worth is what one pass saves, times how often it runs, beside what else the pass does.
import ts from "typescript";
import type { Payoff } from "../../shared/payoff";
import type { AnalyzedFunction, Loop } from "../invariants/analyzed-function";
import { runsOnEveryPass } from "../invariants/speculation";
import { isTestFile } from "../syntax/test-files";
import type { Costs } from "./costs";
import { isBehindOption, isForOneKey, isOnErrorPath, mayStopEarly } from "./frequency";
import type { Ranges } from "./ranges";
import { estimateOf, type Size } from "./size";
import { MAX_SHORT_WALK, nanosecondsOf, type Work } from "./work";

export interface Worth {
  readonly payoff: Payoff;
  readonly reason: WorthReason;
  /** The bound that the source shows, for the reasons that speak of one. */
  readonly bound?: number;
  /** Nanoseconds for one run of the function, at guessed sizes. It serves only to put reports in order. */
  readonly saving: number;
}

export type WorthReason =
  | "test"
  | "cheap"
  | "short list"
  | "few passes"
  | "one key"
  | "error path"
  | "beside a request"
  | "small share"
  | "unknown cost"
  | "small"
  | "most of a pass"
  | "may stop early"
  | "hoisted once"
  | "fixed list"
  | "grows"
  | "cache misses"
  | "heavy call"
  | "request";

/** Searching this many elements is about as quick as a lookup. */
const MAX_SHORT_SEARCH = 16;
/** Building an index costs as much as 12 to 35 searches. */
const MAX_PASSES_BELOW_INDEX = 32;
const MAX_FEW_PASSES = 8;
/** Up to here, a list that the program itself spells out takes less than a microsecond to walk. */
const MAX_FIXED_LIST = 64;

/** Tells what removing repeated work from the loops of one function would be worth. */
export class Payoffs {
  private readonly ranges: Ranges;

  constructor(
    private readonly fn: AnalyzedFunction,
    private readonly costs: Costs,
  ) {
    this.ranges = costs.rangesIn(fn.flow);
  }

  /** Of a collection, where `list` stands. */
  sizeOf(list: ts.Expression): Size {
    return this.ranges.sizeOf(list, this.ranges.repeats.loopsAround(this.fn.lastStepOf(list)?.block));
  }

  passesOf(loop: Loop): Size {
    return this.ranges.ofLoop(loop);
  }

  /** The costliest thing that evaluating `node` does, be it in the functions that it calls. */
  workOf(node: ts.Node): Work {
    const extent = this.fn.flow.extents.get(node);
    return this.costs.work.of(this.fn.flow, extent ? this.fn.stepsIn(extent) : []);
  }

  /**
   * Of doing `work` once for `loop`, and not each time that `node` runs in it. `node` may be the loop itself.
   * A plan whose work grows with the loop, as a copied accumulator's does, passes a walk of `passesOf(loop)`.
   */
  of(node: ts.Node, loop: Loop, work: Work): Worth {
    const { fn } = this;
    const step = fn.lastStepOf(node);
    const around = step ? fn.loopsAround(step) : [];
    const isInside = !!step && around.includes(loop);
    const left = isInside ? around.slice(0, around.indexOf(loop) + 1) : [loop];
    const repeating = left.filter((each) => !isInside || !isForOneKey(fn, this.ranges.repeats, step, each));
    const passes = repeating.map((each) => this.passesOf(each));
    const runs = passes.reduce((product, size) => product * estimateOf(size), 1);
    const isBounded = passes.every(({ kind }) => kind === "constant");
    const outerRuns = around.slice(left.length).reduce((product, each) => product * estimateOf(this.passesOf(each)), 1);
    const isOnEveryPass = !isInside || runsOnEveryPass(fn, step, loop);
    const saving = nanosecondsOf(work) * runs * outerRuns * (isOnEveryPass ? 1 : 0.5);
    const worth = (payoff: Payoff, reason: WorthReason, bound?: number): Worth => ({ payoff, reason, bound, saving });

    if (work.kind === "trivial") return worth("low", "cheap");
    if (
      "size" in work &&
      work.size.kind === "constant" &&
      work.size.atMost <= (work.kind === "search" ? MAX_SHORT_SEARCH : MAX_SHORT_WALK)
    )
      return worth("low", "short list", work.size.atMost);
    if (isTestFile(node.getSourceFile())) return worth("low", "test");
    if (repeating.length === 0) return worth("low", "one key");
    if (isOnErrorPath(node, loop)) return worth("low", "error path");
    const isSlight = work.kind === "search" || work.kind === "small";
    if (isBounded && runs <= (isSlight ? MAX_PASSES_BELOW_INDEX : MAX_FEW_PASSES))
      return worth("low", "few passes", runs);

    if ("size" in work && work.size.kind === "constant" && work.size.atMost <= MAX_FIXED_LIST)
      return worth("medium", "fixed list", work.size.atMost);

    switch (work.kind) {
      case "request":
        return worth("high", "request");
      case "small":
        if (this.awaitsIn(left[0])) return worth("low", "beside a request");
        return isOnEveryPass && !fn.modSetOf(left[0]).opaque.has("call") && !this.rendersIn(left[0])
          ? worth("medium", "small")
          : worth("low", "small share");
      case "heavy call":
        return this.awaitsIn(left[0]) ? worth("low", "beside a request") : worth("high", "heavy call");
      case "search":
        return repeating.every(mayStopEarly) ? worth("medium", "may stop early") : worth("high", "grows");
      case "walk":
        return worth("high", "grows");
    }
  }

  /** Whether whole runs of `loop` may well do without `node`. */
  mayGoUnused(node: ts.Node, loop: Loop): boolean {
    const step = this.fn.lastStepOf(node);
    return !step || isBehindOption(this.fn, this.ranges.repeats, step, loop) || isOnErrorPath(node, loop);
  }

  private awaitsIn(loop: Loop): boolean {
    const { fn } = this;
    const usesDisk = (node: ts.Node): boolean =>
      ts.isCallExpression(node) && !!fn.project.callees.onlyBuiltinOf(node)?.row.external?.includes("file");
    return fn
      .stepsIn(loop.extent)
      .some((step) => (ts.isAwaitExpression(step.node) || usesDisk(step.node)) && runsOnEveryPass(fn, step, loop));
  }

  private rendersIn({ extent }: Loop): boolean {
    return this.fn.stepsIn(extent).some(({ node }) => ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node));
  }
}
