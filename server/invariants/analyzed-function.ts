import type ts from "typescript";
import type { Effect } from "../effects/effect";
import { isInert } from "../effects/inert";
import type { Project } from "../effects/project";
import { effectsOf, type RoutineEffects } from "../effects/routine-effects";
import { Definitions } from "../flow/definitions";
import type { Extent, FlowGraph, SourceLoop, Step } from "../flow/flow-graph";
import { append, firstPassing, remember } from "../graph/collections";
import type { NaturalLoop } from "../graph/loops";
import { isBindingName } from "../syntax/names";
import { findAll } from "../syntax/nodes";
import { type Routine, routineAround } from "../syntax/routines";
import type { Variable } from "../types/variables";
import { ModSet } from "./mod-set";

/** A loop of the source text that repeats. */
export interface Loop extends SourceLoop {
  readonly natural: NaturalLoop;
}

/** A routine with its loops, and the facts that the verdicts on their expressions draw on. */
export class AnalyzedFunction {
  readonly definitions: Definitions<Variable>;
  /** Each after those around it. */
  readonly loops: readonly Loop[];
  /** The callback loops that may still run after their call has returned. */
  readonly deferred: readonly SourceLoop[];
  private readonly loopsByHeader: ReadonlyMap<number, Loop>;
  private readonly modSets = new Map<unknown, ModSet>();
  private identifiers: Map<string, ts.Identifier[]> | undefined;
  private effects: RoutineEffects | undefined;

  constructor(
    readonly project: Project,
    readonly routine: Routine,
    readonly flow: FlowGraph = project.flowOf(routine),
  ) {
    this.definitions = new Definitions(flow, (node) => project.variables.of(node));
    this.loops = flow.sourceLoops.flatMap((loop) => {
      const natural = flow.loopNest.loopHeadedBy(loop.header);
      return natural ? [{ ...loop, natural }] : [];
    });
    this.deferred = flow.sourceLoops.filter(({ callback }) => callback && project.callees.isDeferred(callback));
    this.loopsByHeader = new Map(this.loops.map((loop) => [loop.header, loop]));
  }

  /** These need many types and summaries, and most loops can be judged without them. */
  get facts(): RoutineEffects {
    return (this.effects ??= effectsOf(this.project, this.flow));
  }

  effectsAt(step: Step): readonly Effect[] {
    return !this.effects && isInert(step, this.project) ? [] : this.facts.effectsAt(step);
  }

  /** Whether `node` may give an object. */
  givesObjects(node: ts.Expression): boolean {
    const step = this.lastStepOf(node);
    if (step?.kind === "evaluate" && step.node === node && isInert(step, this.project)) return false;
    return this.facts.valueOf(node).size > 0;
  }

  /** The declarations and uses of bindings that are spelt so, anywhere in the text that its declarations may move to. */
  identifiersNamed(name: string): readonly ts.Identifier[] {
    if (!this.identifiers) {
      const identifiers = (this.identifiers = new Map());
      const anchor = this.loops.at(0)?.calls?.anchor;
      for (const identifier of findAll(anchor ? routineAround(anchor) : this.routine, isBindingName))
        append(identifiers, identifier.text, identifier);
    }
    return this.identifiers.get(name) ?? [];
  }

  /** Its declaration is among them. */
  usesOf(variable: Variable): ts.Identifier[] {
    return this.identifiersNamed(variable.name).filter((use) => this.project.variables.of(use) === variable);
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
    const around = block === undefined ? [] : this.flow.loopNest.loopsAround(block);
    return around.flatMap(({ header }) => this.loopsByHeader.get(header) ?? []);
  }

  repeats({ natural }: Loop, { block }: Step): boolean {
    return block !== undefined && this.flow.loopNest.contains(natural, block);
  }

  /** What may happen between two passes of `loop`. */
  modSetOf(loop: Loop): ModSet {
    const steps = (): Step[] => this.stepsIn(loop.extent).filter((step) => this.repeats(loop, step));
    return remember(this.modSets, loop, () => new ModSet(this, steps()));
  }

  /** What the routine may do once a deferred loop has begun. */
  modSetAfter({ extent }: SourceLoop): ModSet {
    const { steps } = this.flow;
    const first = firstPassing(steps, ({ index }) => this.facts.horizons[index] >= extent.first);
    return remember(this.modSets, first, () => new ModSet(this, this.stepsIn({ first, end: steps.length })));
  }
}
