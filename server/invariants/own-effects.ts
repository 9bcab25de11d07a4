// Whether some steps do nothing but give a result.
import type ts from "typescript";
import type { Effect } from "../effects/effect";
import type { Extent } from "../flow/flow-graph";
import type { AnalyzedFunction } from "./analyzed-function";
import { awaitsFile } from "./external";
import { isDeclaredIn } from "./operands";
import { type Assumption, holds, type Verdict } from "./verdict";

/** The steps may change only the variables that they declare and the objects that they make. */
export function ownEffects(fn: AnalyzedFunction, extent: Extent, scope: ts.Node): Verdict {
  const assumptions: Assumption[] = [];
  for (const step of fn.stepsIn(extent)) {
    if (step.kind === "write" && !isDeclaredIn(scope, fn.project.variables.of(step.node))) {
      return { kind: "blocked", reason: "has effect", at: step.node };
    }
    for (const effect of awaitsFile(fn, step) ? [] : fn.effectsAt(step)) {
      const reason = objectionTo(effect, extent, scope);
      if (reason) return { kind: "blocked", reason, at: effect.at };
      if (effect.kind === "opaque") assumptions.push({ kind: "is pure", cause: effect.cause, at: step.node });
    }
  }
  return { kind: "invariant", assumptions, dependencies: [] };
}

function objectionTo(
  effect: Effect,
  extent: Extent,
  scope: ts.Node,
): "has effect" | "varies" | "pauses" | "unsupported" | undefined {
  switch (effect.kind) {
    case "write": {
      const isOwn = [...effect.objects].every(
        (obj) => obj.kind === "site" && obj.role !== "foreign" && holds(extent, obj.step),
      );
      return isOwn ? undefined : "has effect";
    }
    case "write variable":
      return isDeclaredIn(scope, effect.variable) ? undefined : "has effect";
    case "output":
      return "has effect";
    case "varies":
      return "varies";
    case "opaque":
      return effect.cause === "pause" ? "pauses" : effect.cause === "unsupported" ? "unsupported" : undefined;
    default:
      return undefined;
  }
}
