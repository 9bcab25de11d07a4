import type ts from "typescript";
import { withContents } from "../effects/heap";
import type { Origin, Site } from "../effects/origins";
import type { Extent } from "../flow/flow-graph";
import { append } from "../graph/collections";
import { closureOf } from "../graph/traversal";
import type { Host } from "./host";
import type { Event } from "./region";
import { type Assumption, holds, type Invariant, type Verdict } from "./verdict";

/** Tells whether anything could notice that the objects which an expression makes are the same on every pass. */
export class Identity {
  private readonly uses = new Map<Origin, Event[]>();
  private readonly holders = new Map<Origin, Origin[]>();

  constructor(private readonly host: Host) {
    for (const step of host.flow.steps) {
      for (const effect of host.effectsAt(step)) {
        if (effect.kind !== "write" && effect.kind !== "identify") continue;
        for (const origin of effect.objects) append(this.uses, origin, { step, effect });
      }
    }
    for (const holder of host.facts.origins) {
      for (const contents of holder.fields.values())
        for (const content of contents) append(this.holders, content, holder);
    }
  }

  /** `invariant`, unless sharing the value of `node` between passes could be seen. */
  check(node: ts.Expression, extent: Extent, invariant: Invariant): Verdict {
    const own = [extent, ...invariant.dependencies.map((dependency) => dependency.extent)];
    const isOwn = (step: number): boolean => own.some((part) => holds(part, step));
    const fresh = [...withContents(this.host.facts.valueOf(node))].filter(
      (origin): origin is Site => origin.kind === "site" && isOwn(origin.step),
    );
    const usesOf = (origins: Iterable<Origin>): Event[] =>
      [...origins].flatMap((origin) => this.uses.get(origin) ?? []).filter(({ step }) => !isOwn(step.index));
    const containers = closureOf<Origin>(fresh, (origin) => this.holders.get(origin) ?? []);
    const givesAway = ({ effect }: Event): boolean => effect.kind === "identify" && effect.how !== "compared";

    const use = usesOf(fresh).at(0) ?? usesOf(containers).find(givesAway);
    if (use?.effect.kind === "identify") {
      return { kind: "blocked", reason: "result is identified", how: use.effect.how, at: use.effect.at };
    }
    if (use) return { kind: "blocked", reason: "result is changed", at: use.effect.at };
    return { ...invariant, assumptions: [...invariant.assumptions, ...this.doubtsAbout(fresh, node, isOwn)] };
  }

  /** A new object that is used without a type may have code of its own that changes it. */
  private doubtsAbout(fresh: readonly Site[], read: ts.Node, isOwn: (step: number) => boolean): Assumption[] {
    const escaped = fresh.find(
      ({ role, escapesAt }) => role !== "foreign" && escapesAt < Infinity && !isOwn(escapesAt),
    );
    if (!escaped) return [];
    const step = this.host.flow.steps[escaped.escapesAt];
    const cause = this.host.effectsAt(step).find((effect) => effect.kind === "opaque")?.cause ?? "call";
    return [{ kind: "leaves alone", cause, at: step.node, read }];
  }
}
