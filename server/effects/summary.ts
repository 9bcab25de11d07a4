import { higherPayoff, type Payoff } from "../../shared/payoff";
import { remember } from "../graph/collections";
import type { Field } from "../models/fields";
import type { Routine } from "../syntax/routines";
import type { AbstractObject, AccessPath, Nature, SiteRole, Value } from "./abstract-objects";
import type { Effect } from "./effect";
import { withContents } from "./heap";
import type { Machine } from "./interpret/machine";

/** What a call of a routine does, in terms that any caller can translate. */
export interface Summary {
  readonly effects: readonly Effect<Refs>[];
  /** What it puts where. */
  readonly links: readonly { readonly object: Ref; readonly field: Field; readonly contents: Refs }[];
  readonly result: Refs;
  /** What it hands to code that we cannot see. */
  readonly leaked: Refs;
  /** Whether a closure of its own outlives the call, taking along what the routine itself has captured. */
  readonly leaksCode: boolean;
  /** The routine, and all whose summaries went into this one. */
  readonly consulted: ReadonlySet<Routine>;
}

/** Objects that were there before the call, or that it made. */
export type Ref = Pick<AccessPath, "root" | "keys" | "isBelow"> | SiteRole | Nature;
export type Refs = readonly Ref[];

export const NO_EFFECTS: Summary = {
  effects: [],
  links: [],
  result: [],
  leaked: [],
  leaksCode: false,
  consulted: new Set(),
};

export function summarise(machine: Machine): Summary {
  const { routine } = machine.flow;
  const result = machine.returnedFrom(routine);
  const effects = machine.effects.flat();
  const lasting = withContents([
    ...result,
    ...machine.leaked,
    ...machine.heap.abstractObjects.filter((obj) => obj.kind === "path" || obj.role === "foreign"),
    ...effects.flatMap(objectsGivenAwayBy),
  ]);
  const refs = new Map<AbstractObject, Ref>();
  const refOf = (obj: AbstractObject): Ref =>
    remember(refs, obj, () => {
      if (obj.kind === "path") return { root: obj.root, keys: obj.keys, isBelow: obj.isBelow };
      return obj.nature ?? (obj.role === "foreign" ? "foreign" : result.has(obj) ? "result" : "part");
    });
  const refsOf = (value: Iterable<AbstractObject>): Refs => [...new Set([...value].map(refOf))];
  const closures = [...lasting].flatMap((obj) => (obj.kind === "site" && obj.code) || []);
  const state = closures.find((code) => hasStateOfItsOwn(machine, code));

  return {
    effects: [...outwardEffects(machine, effects, refsOf), ...(state ? [{ kind: "varies", at: state } as const] : [])],
    links: [...lasting].flatMap((obj) =>
      [...obj.fields].map(([field, contents]) => ({ object: refOf(obj), field, contents: refsOf(contents) })),
    ),
    result: refsOf(result),
    leaked: refsOf(machine.leaked),
    leaksCode: closures.length > 0,
    consulted: new Set([routine, ...machine.consulted]),
  };
}

function objectsGivenAwayBy(effect: Effect): AbstractObject[] {
  if (effect.kind === "write variable") return [...effect.objects];
  return effect.kind === "call parameter" ? effect.inputs.flatMap((input) => [...input]) : [];
}

function hasStateOfItsOwn({ scope, project }: Machine, closure: Routine): boolean {
  return scope
    .capturedBy(closure)
    .some((variable) => !project.variables.isConstant(variable) || [...scope.valueOf(variable)].some(isNew));
}

function isNew(obj: AbstractObject): boolean {
  return obj.kind === "site" && obj.role !== "foreign" && !obj.code;
}

/** Drops what concerns only the routine's own objects and variables, and all repeats. */
function outwardEffects(machine: Machine, effects: readonly Effect[], refsOf: (value: Value) => Refs): Effect<Refs>[] {
  const kept: Effect<Refs>[] = [];
  const seen = new Map<unknown, Set<unknown>>();
  const isFirst = (topic: unknown, item: unknown): boolean => {
    const items = remember(seen, topic, () => new Set());
    return items.size < items.add(item).size;
  };
  const outer = (topic: string, objects: Value): Refs =>
    refsOf(objects).filter((ref) => (typeof ref !== "string" || ref === "foreign") && isFirst(topic, ref));
  const { routine, sourceLoops } = machine.flow;
  let payoff: Payoff = sourceLoops.some(({ callback }) => !callback) ? "high" : "low";

  for (const effect of effects) {
    switch (effect.kind) {
      case "read":
      case "write":
        kept.push({ ...effect, objects: outer(effect.kind + effect.field, effect.objects) });
        break;
      case "identify": {
        const objects = effect.how === "compared" ? effect.objects : withContents(effect.objects);
        kept.push({ ...effect, objects: outer(effect.how, objects) });
        break;
      }
      case "read variable":
        if (!machine.scope.isLocal(effect.variable) && isFirst(effect.kind, effect.variable)) kept.push(effect);
        break;
      case "write variable":
        if (!machine.scope.isLocal(effect.variable)) kept.push({ ...effect, objects: refsOf(effect.objects) });
        break;
      case "call parameter":
        kept.push({ ...effect, inputs: effect.inputs.map(refsOf) });
        break;
      case "external":
        if (isFirst(effect.access + effect.resource, effect.ending)) kept.push(effect);
        break;
      case "work":
        payoff = higherPayoff(payoff, effect.payoff);
        break;
      default:
        if (isFirst(effect.kind, effect.kind === "opaque" && effect.cause)) kept.push(effect);
    }
  }
  const matters = (effect: Effect<Refs>): boolean =>
    effect.kind === "write variable" || !("objects" in effect) || effect.objects.length > 0;
  return [...withoutRepeats(kept.filter(matters)), { kind: "work", payoff, at: routine }];
}

/** Merges the writes of one variable, and the calls of one parameter. */
function withoutRepeats(effects: readonly Effect<Refs>[]): Effect<Refs>[] {
  const merged = new Map<unknown, Effect<Refs>>();
  const union = (a: Refs = [], b: Refs = []): Refs => [...new Set([...a, ...b])];
  for (const effect of effects) {
    const key =
      effect.kind === "write variable" ? effect.variable : effect.kind === "call parameter" ? effect.index : effect;
    const earlier = merged.get(key);
    if (earlier?.kind === "write variable" && effect.kind === "write variable") {
      merged.set(key, { ...earlier, objects: union(earlier.objects, effect.objects) });
    } else if (earlier?.kind === "call parameter" && effect.kind === "call parameter") {
      const length = Math.max(earlier.inputs.length, effect.inputs.length);
      merged.set(key, {
        ...earlier,
        inputs: Array.from({ length }, (_, i) => union(earlier.inputs[i], effect.inputs[i])),
      });
    } else {
      merged.set(key, effect);
    }
  }
  return [...merged.values()];
}

/** Summaries only grow from round to round, so one that is no larger is the same. */
export function sizeOf({ effects, links, result, leaked, consulted }: Summary): number {
  const refsIn = (effect: Effect<Refs>): number =>
    effect.kind === "call parameter" ? effect.inputs.flat().length : "objects" in effect ? effect.objects.length : 1;
  const sizes = [...effects.map(refsIn), ...links.map(({ contents }) => contents.length)];
  return sizes.reduce((sum, size) => sum + size, result.length + leaked.length + consulted.size);
}
