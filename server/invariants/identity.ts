import type ts from "typescript";
import type { AbstractObject, AllocationSite } from "../effects/abstract-objects";
import { withContents } from "../effects/heap";
import type { Extent } from "../flow/flow-graph";
import { append } from "../graph/collections";
import { closureOf } from "../graph/traversal";
import type { AnalyzedFunction } from "./analyzed-function";
import type { Event } from "./mod-set";
import { type Assumption, holds, type Invariant, type Verdict } from "./verdict";

/** Tells whether anything could notice that the objects which an expression makes are the same on every pass. */
export class Identity {
  private readonly uses = new Map<AbstractObject, Event[]>();
  private readonly holders = new Map<AbstractObject, AbstractObject[]>();

  constructor(private readonly fn: AnalyzedFunction) {
    for (const step of fn.flow.steps) {
      for (const effect of fn.effectsAt(step)) {
        if (effect.kind !== "write" && effect.kind !== "identify") continue;
        for (const obj of effect.objects) append(this.uses, obj, { step, effect });
      }
    }
    for (const holder of fn.facts.abstractObjects) {
      for (const contents of holder.fields.values())
        for (const content of contents) append(this.holders, content, holder);
    }
  }

  /** `invariant`, unless sharing the value of `node` between passes could be seen. */
  check(node: ts.Expression, extent: Extent, invariant: Invariant): Verdict {
    const own = [extent, ...invariant.dependencies.map((dependency) => dependency.extent)];
    const isOwn = (step: number): boolean => own.some((part) => holds(part, step));
    const fresh = [...withContents(this.fn.facts.valueOf(node))].filter(
      (obj): obj is AllocationSite => obj.kind === "site" && isOwn(obj.step),
    );
    const usesOf = (abstractObjects: Iterable<AbstractObject>): Event[] =>
      [...abstractObjects].flatMap((obj) => this.uses.get(obj) ?? []).filter(({ step }) => !isOwn(step.index));
    const containers = closureOf<AbstractObject>(fresh, (obj) => this.holders.get(obj) ?? []);
    const givesAway = ({ effect }: Event): boolean => effect.kind === "identify" && effect.how !== "compared";

    const use = usesOf(fresh).at(0) ?? usesOf(containers).find(givesAway);
    if (use?.effect.kind === "identify") {
      return { kind: "blocked", reason: "result is identified", how: use.effect.how, at: use.effect.at };
    }
    if (use) return { kind: "blocked", reason: "result is changed", at: use.effect.at };
    return { ...invariant, assumptions: [...invariant.assumptions, ...this.doubtsAbout(fresh, node, isOwn)] };
  }

  /** A new object that is used without a type may have code of its own that changes it. */
  private doubtsAbout(fresh: readonly AllocationSite[], read: ts.Node, isOwn: (step: number) => boolean): Assumption[] {
    const escaped = fresh.find(
      ({ role, escapesAt }) => role !== "foreign" && escapesAt < Infinity && !isOwn(escapesAt),
    );
    if (!escaped) return [];
    const step = this.fn.flow.steps[escaped.escapesAt];
    const cause = this.fn.effectsAt(step).find((effect) => effect.kind === "opaque")?.cause ?? "call";
    return [{ kind: "leaves alone", cause, at: step.node, read }];
  }
}
