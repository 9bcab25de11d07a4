import type ts from "typescript";
import { higherPayoff, type Payoff, PAYOFFS } from "../../shared/payoff";
import type { Effect } from "../effects/effect";
import type { Project } from "../effects/project";
import { effectsOf, type RoutineEffects } from "../effects/routine-effects";
import type { Variable } from "../effects/variables";
import { Definitions } from "../flow/definitions";
import type { Extent, FlowGraph, SourceLoop, Step } from "../flow/flow-graph";
import type { Routine } from "../flow/routines";
import { firstPassing, remember } from "../graph/collections";
import type { NaturalLoop } from "../graph/loops";
import { Region } from "./region";
import { holds } from "./verdict";

/** A loop of the source text that repeats. */
export interface Loop extends SourceLoop {
  readonly natural: NaturalLoop;
}

/** A routine with its loops, and the facts that the verdicts on their expressions draw on. */
export class Host {
  readonly flow: FlowGraph;
  readonly facts: RoutineEffects;
  readonly definitions: Definitions<Variable>;
  /** Each after those around it. */
  readonly loops: readonly Loop[];
  /** The callback loops that may still run after their call has returned. */
  readonly deferred: readonly SourceLoop[];
  private readonly loopsByHeader: ReadonlyMap<number, Loop>;
  private readonly regions = new Map<unknown, Region>();
  /** For each payoff, the steps that do at least that much work. */
  private readonly working: ReadonlyMap<Payoff, readonly Step[]>;

  constructor(
    readonly project: Project,
    readonly routine: Routine,
  ) {
    this.facts = effectsOf(project, routine);
    const flow = (this.flow = this.facts.flow);
    this.definitions = new Definitions(flow, (node) => project.variables.of(node));
    this.loops = flow.sourceLoops.flatMap((loop) => {
      const natural = flow.loopNest.loopHeadedBy(loop.header);
      return natural ? [{ ...loop, natural }] : [];
    });
    this.deferred = flow.sourceLoops.filter(({ callback }) => callback && project.callees.isDeferred(callback));
    this.loopsByHeader = new Map(this.loops.map((loop) => [loop.header, loop]));
    const working = flow.steps.filter((step) => this.workAt(step) !== "low");
    this.working = new Map([
      ["medium", working],
      ["high", working.filter((step) => this.workAt(step) === "high")],
    ]);
  }

  effectsAt({ index }: Step): readonly Effect[] {
    return this.facts.effects[index];
  }

  stepsIn({ first, end }: Extent): readonly Step[] {
    return this.flow.steps.slice(first, end).filter(({ block }) => block !== undefined);
  }

  /** The step that gives the value of `node`, unless control never gets there. */
  lastStepOf(node: ts.Node): Step | undefined {
    const extent = this.flow.extents.get(node);
    const step = extent && extent.first < extent.end ? this.flow.steps[extent.end - 1] : undefined;
    return step?.block === undefined ? undefined : step;
  }

  /** Innermost first. */
  loopsAround({ block }: Step): Loop[] {
    const loops: Loop[] = [];
    const innermost = block === undefined ? undefined : this.flow.loopNest.innermostLoop(block);
    for (let natural = innermost; natural; natural = natural.parent) {
      const loop = this.loopsByHeader.get(natural.header);
      if (loop) loops.push(loop);
    }
    return loops;
  }

  repeats({ natural }: Loop, { block }: Step): boolean {
    return block !== undefined && this.flow.loopNest.contains(natural, block);
  }

  /** What may happen between two passes of `loop`. */
  regionOf(loop: Loop): Region {
    const steps = (): Step[] => this.stepsIn(loop.extent).filter((step) => this.repeats(loop, step));
    return remember(this.regions, loop, () => new Region(this, steps()));
  }

  /** What the routine may do once a deferred loop has begun. */
  regionAfter({ extent }: SourceLoop): Region {
    const { steps } = this.flow;
    const first = firstPassing(steps, ({ index }) => this.facts.horizons[index] >= extent.first);
    return remember(this.regions, first, () => new Region(this, this.stepsIn({ first, end: steps.length })));
  }

  /** The most that a step of the extent costs. */
  workIn(extent: Extent): Payoff {
    const hasWork = (payoff: Payoff): boolean => {
      const steps = this.working.get(payoff) ?? [];
      const step = steps.at(firstPassing(steps, ({ index }) => index >= extent.first));
      return !!step && holds(extent, step.index);
    };
    return PAYOFFS.findLast(hasWork) ?? "low";
  }

  private workAt(step: Step): Payoff {
    const payoffs = this.effectsAt(step).flatMap((effect) => (effect.kind === "work" ? [effect.payoff] : []));
    return payoffs.reduce(higherPayoff, "low");
  }
}
