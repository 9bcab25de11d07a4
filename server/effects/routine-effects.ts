import type ts from "typescript";
import type { FlowGraph } from "../flow/flow-graph";
import type { AbstractObject, Value } from "./abstract-objects";
import type { Effect } from "./effect";
import type { Scope } from "./interpret/scope";
import { interpret } from "./interpret/steps";
import type { Project } from "./project";

/** What the steps of one routine do, when nothing is known about its callers. */
export interface RoutineEffects {
  readonly flow: FlowGraph;
  /** By step. */
  readonly effects: readonly (readonly Effect[])[];
  readonly abstractObjects: readonly AbstractObject[];
  /** Stands for any object that other code may hold. */
  readonly unknown: AbstractObject;
  /** By step, the last step that may have run before it. */
  readonly horizons: ArrayLike<number>;
  readonly scope: Pick<Scope, "isLocal" | "assignmentsElsewhere" | "capturedBy">;
  valueOf(node: ts.Expression): Value;
}

export function effectsOf(project: Project, flow: FlowGraph): RoutineEffects {
  const machine = interpret(project, flow, false);
  const { effects, heap, horizons, scope } = machine;
  return {
    flow,
    effects,
    abstractObjects: heap.abstractObjects,
    unknown: heap.unknown,
    horizons,
    scope,
    valueOf: (node) => machine.valueOf(node),
  };
}
