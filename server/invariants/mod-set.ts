import { type AbstractObject, aliasing, isExposed } from "../effects/abstract-objects";
import type { Effect, OpaqueCause } from "../effects/effect";
import type { Step } from "../flow/flow-graph";
import { append, remember } from "../graph/collections";
import { type Field, FIELDS, overlaps, property } from "../models/fields";
import { isReactiveState } from "../models/frameworks";
import type { Variable } from "../types/variables";
import type { AnalyzedFunction } from "./analyzed-function";

export interface Event<E extends Effect = Effect> {
  readonly step: Step;
  readonly effect: E;
}

export type OpaqueEvent = Event<Extract<Effect, { kind: "opaque" }>>;

interface Writes {
  readonly byObject: Map<AbstractObject, Event[]>;
  /** Those that may also be reached in another way. */
  readonly exposed: AbstractObject[];
}

const WIDE_FIELDS: readonly Field[] = [FIELDS.named, FIELDS.anything, FIELDS.elements, FIELDS.bytes];

/** Some steps of a routine, indexed by what they may change. */
export class ModSet {
  readonly opaque = new Map<OpaqueCause, OpaqueEvent[]>();
  /** Assignments by called functions, and to variables from outside the routine. */
  readonly assignments = new Map<Variable, Event[]>();
  /** The last step that may have run by its end. */
  readonly horizon: number;
  private readonly writes = new Map<Field, Writes>();
  private readonly aliases = new Map<
    Writes,
    Map<AbstractObject, { evident: AbstractObject[]; possible: AbstractObject[] }>
  >();

  constructor(
    private readonly fn: AnalyzedFunction,
    private readonly steps: readonly Step[],
  ) {
    this.horizon = steps.length > 0 ? fn.facts.horizons[steps[steps.length - 1].index] : 0;
    for (const step of steps) {
      for (const effect of fn.effectsAt(step)) {
        if (effect.kind === "opaque") append(this.opaque, effect.cause, { step, effect });
        if (effect.kind === "write") this.addWrite(effect.objects, effect.field, { step, effect });
        if (effect.kind !== "write variable") continue;
        append(this.assignments, effect.variable, { step, effect });
        for (const name of fn.project.variables.exportNamesOf(effect.variable))
          this.addWrite([fn.facts.unknown], property(name), { step, effect });
      }
    }
  }

  private addWrite(objects: Iterable<AbstractObject>, field: Field, event: Event): void {
    const { byObject, exposed } = remember(this.writes, field, (): Writes => ({ byObject: new Map(), exposed: [] }));
    for (const obj of objects) {
      if (!byObject.has(obj) && isExposed(obj, this.horizon)) exposed.push(obj);
      append(byObject, obj, event);
    }
  }

  /** The first write that `counts` and is as certain as asked to change `field` of `abstract object`. */
  writeTo(
    obj: AbstractObject,
    field: Field,
    certainty: "evident" | "possible",
    counts: (step: Step) => boolean,
  ): Event | undefined {
    const fields = field.startsWith(".") ? [field, ...WIDE_FIELDS] : this.writes.keys();
    for (const written of fields) {
      const writes = overlaps(written, field) && this.writes.get(written);
      if (!writes) continue;
      for (const alias of this.aliasesOf(obj, writes)[certainty]) {
        const event = writes.byObject.get(alias)?.find(({ step }) => counts(step));
        if (event) return event;
      }
    }
    return undefined;
  }

  /** The first step that `counts` and changes an object or a variable that other code can read. */
  sharedWrite(counts: (step: Step) => boolean): Step | undefined {
    const { facts, project } = this.fn;
    const closures = facts.abstractObjects.flatMap(
      (obj) => (obj.kind === "site" && isExposed(obj, this.horizon) && obj.code) || [],
    );
    const captured = new Set(closures.flatMap((code) => facts.scope.capturedBy(code)));
    const isShared = (variable: Variable): boolean => captured.has(variable) || isReactiveState(variable.declaration);
    const changesShared = (effect: Effect): boolean =>
      effect.kind === "write variable" ||
      (effect.kind === "write" && [...effect.objects].some((obj) => isExposed(obj, this.horizon)));
    return this.steps.find(
      (step) =>
        counts(step) &&
        (this.fn.effectsAt(step).some(changesShared) ||
          (step.kind === "write" &&
            step.node.parent !== project.variables.of(step.node).declaration &&
            isShared(project.variables.of(step.node)))),
    );
  }

  private aliasesOf(obj: AbstractObject, writes: Writes): { evident: AbstractObject[]; possible: AbstractObject[] } {
    if (!isExposed(obj, this.horizon)) return { evident: [obj], possible: [] };
    const those = (certainty: string): AbstractObject[] =>
      writes.exposed.filter((other) => aliasing(obj, other, this.horizon) === certainty);
    const known = remember(this.aliases, writes, () => new Map());
    return remember(known, obj, () => ({ evident: those("evident"), possible: those("possible") }));
  }
}
