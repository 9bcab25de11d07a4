import type ts from "typescript";
import type { FlowGraph, Step } from "../flow/flow-graph";
import type { AbstractObject, Value } from "./abstract-objects";
import type { Effect } from "./effect";
import { addExoticEffects } from "./interpret/exotic-effects";
import type { Scope } from "./interpret/scope";
import { interpret } from "./interpret/steps";
import type { Project } from "./project";

/** What the steps of one routine do, when nothing is known about its callers. */
export interface RoutineEffects {
  readonly flow: FlowGraph;
  readonly abstractObjects: readonly AbstractObject[];
  /** Stands for any object that other code may hold. */
  readonly unknown: AbstractObject;
  /** By step, the last step that may have run before it. */
  readonly horizons: ArrayLike<number>;
  readonly scope: Pick<Scope, "isLocal" | "assignmentsElsewhere" | "capturedBy">;
  effectsAt(step: Step): readonly Effect[];
  /** Whether the step does what no analysis can follow, as `eval` does. */
  isUnsupported(step: Step): boolean;
  valueOf(node: ts.Expression): Value;
}

export function effectsOf(project: Project, flow: FlowGraph): RoutineEffects {
  const machine = interpret(project, flow, false);
  const { effects, heap, horizons, scope } = machine;
  const completed = new Set<Step>();
  return {
    flow,
    abstractObjects: heap.abstractObjects,
    unknown: heap.unknown,
    horizons,
    scope,
    effectsAt(step) {
      machine.step = step;
      // They take searches of the project, and change nothing in the heap, so they wait until they are asked for.
      if (step.block !== undefined && !completed.has(step)) addExoticEffects(machine);
      completed.add(step);
      return effects[step.index];
    },
    isUnsupported: ({ index }) => effects[index].some((it) => it.kind === "opaque" && it.cause === "unsupported"),
    valueOf: (node) => machine.valueOf(node),
  };
}
