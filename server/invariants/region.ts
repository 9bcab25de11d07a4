import type { Effect, OpaqueCause } from "../effects/effect";
import { type Field, FIELDS, overlaps, property } from "../effects/fields";
import { aliasing, isExposed, type Origin } from "../effects/origins";
import type { Variable } from "../effects/variables";
import type { Step } from "../flow/flow-graph";
import { append, remember } from "../graph/collections";
import type { Host } from "./host";

export interface Event<E extends Effect = Effect> {
  readonly step: Step;
  readonly effect: E;
}

export type OpaqueEvent = Event<Extract<Effect, { kind: "opaque" }>>;

interface Writes {
  readonly byOrigin: Map<Origin, Event[]>;
  /** Those that may also be reached in another way. */
  readonly exposed: Origin[];
}

const WIDE_FIELDS: readonly Field[] = [FIELDS.named, FIELDS.anything, FIELDS.elements, FIELDS.bytes];

/** Some steps of a routine, indexed by what they may change. */
export class Region {
  readonly opaque = new Map<OpaqueCause, OpaqueEvent[]>();
  /** Assignments by called functions, and to variables from outside the routine. */
  readonly assignments = new Map<Variable, Event[]>();
  /** The last step that may have run by its end. */
  readonly horizon: number;
  private readonly writes = new Map<Field, Writes>();
  private readonly aliases = new Map<Writes, Map<Origin, { evident: Origin[]; possible: Origin[] }>>();

  constructor(host: Host, steps: readonly Step[]) {
    this.horizon = steps.length > 0 ? host.facts.horizons[steps[steps.length - 1].index] : 0;
    for (const step of steps) {
      for (const effect of host.effectsAt(step)) {
        if (effect.kind === "opaque") append(this.opaque, effect.cause, { step, effect });
        if (effect.kind === "write") this.addWrite(effect.objects, effect.field, { step, effect });
        if (effect.kind !== "write variable") continue;
        append(this.assignments, effect.variable, { step, effect });
        for (const name of host.project.variables.exportNamesOf(effect.variable))
          this.addWrite([host.facts.unknown], property(name), { step, effect });
      }
    }
  }

  private addWrite(objects: Iterable<Origin>, field: Field, event: Event): void {
    const { byOrigin, exposed } = remember(this.writes, field, (): Writes => ({ byOrigin: new Map(), exposed: [] }));
    for (const origin of objects) {
      if (!byOrigin.has(origin) && isExposed(origin, this.horizon)) exposed.push(origin);
      append(byOrigin, origin, event);
    }
  }

  /** The first write that `counts` and is as certain as asked to change `field` of `origin`. */
  writeTo(
    origin: Origin,
    field: Field,
    certainty: "evident" | "possible",
    counts: (step: Step) => boolean,
  ): Event | undefined {
    const fields = field.startsWith(".") ? [field, ...WIDE_FIELDS] : this.writes.keys();
    for (const written of fields) {
      const writes = overlaps(written, field) && this.writes.get(written);
      if (!writes) continue;
      for (const alias of this.aliasesOf(origin, writes)[certainty]) {
        const event = writes.byOrigin.get(alias)?.find(({ step }) => counts(step));
        if (event) return event;
      }
    }
    return undefined;
  }

  private aliasesOf(origin: Origin, writes: Writes): { evident: Origin[]; possible: Origin[] } {
    if (!isExposed(origin, this.horizon)) return { evident: [origin], possible: [] };
    const those = (certainty: string): Origin[] =>
      writes.exposed.filter((other) => aliasing(origin, other, this.horizon) === certainty);
    const known = remember(this.aliases, writes, () => new Map());
    return remember(known, origin, () => ({ evident: those("evident"), possible: those("possible") }));
  }
}
