import ts from "typescript";
import type { Effect } from "../effects/effect";
import type { Step } from "../flow/flow-graph";
import { jumpsOutOf } from "../flow/loops";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { isDeclaredIn } from "../invariants/operands";
import { namesIn } from "../syntax/names";
import { findAll } from "../syntax/nodes";
import { type CountedLoop, countedLoopAt, keepsCounterToItself, onlyLoopIn, setsOnlyCounter } from "./counted-loops";
import { completesNormally } from "./exceptions";
import type { IterationSpace } from "./iteration-space";
import { allOf, assuming, type Legality, obstacle, type Obstacle, SAFE, unless } from "./legality";
import { memoryOrderIn } from "./memory-order";
import { scalarOrderIn } from "./scalar-order";

/** Two counted loops, of which the inner is all that the outer does. */
export interface PerfectNest {
  readonly kind: "nest";
  readonly outer: CountedLoop;
  readonly inner: CountedLoop;
}

/** Undefined if there is no loop statement inside `node`. */
export function nestAt(fn: AnalyzedFunction, node: ts.IterationStatement): PerfectNest | Obstacle | undefined {
  const isLoop = (other: ts.Node): other is ts.Node => ts.isIterationStatement(other, false);
  const [first] = findAll(node.statement, isLoop);
  if (!first) return undefined;
  const [outer, inner] = [countedLoopAt(fn, node), countedLoopAt(fn, first)];
  if (!outer || !inner) return obstacle("not counted", outer ? first : node);
  return onlyLoopIn(node) ? { kind: "nest", outer, inner } : obstacle("imperfect nest", first);
}

const verdicts = new WeakMap<IterationSpace, Legality>();

/** Whether the passes may run in any order that goes up in both counters. Interchange and tiling both need that. */
export function isFullyPermutable(space: IterationSpace, nest: PerfectNest): Legality {
  const verdict = verdicts.get(space) ?? allOf(conditionsOn(space, nest));
  verdicts.set(space, verdict);
  return verdict;
}

/** Whether that would hold if floating-point sums might round differently. */
export function isPermutableButForSums(space: IterationSpace, nest: PerfectNest): boolean {
  return [...conditionsOn(space, nest)].every(
    (condition) => condition.kind === "legal" || condition.reason === "floating-point sum",
  );
}

function* conditionsOn(space: IterationSpace, { outer, inner }: PerfectNest): Iterable<Legality> {
  const { fn } = space;
  const body = fn.flow.extents.get(inner.node.statement) ?? { first: 0, end: 0 };
  const steps = fn.stepsIn(body);
  yield unless("leaves the nest", jumpsOutOf(inner.node).at(0));
  yield unless(
    "not rectangular",
    [inner.start, inner.bound].find((part) => namesIn(part).has(outer.counter.name)),
  );
  yield unless(
    "name clash",
    [outer.initializer, outer.test].find((part) => namesIn(part).has(inner.counter.name)),
  );
  for (const counted of [outer, inner]) yield allOf([setsOnlyCounter(counted), keepsCounterToItself(fn, counted)]);
  const effects = allOf(
    steps.flatMap((step) => fn.effectsAt(step).map((effect) => orderOfEffect(effect, step, inner))),
  );
  if (effects.kind === "obstacle") yield effects;
  yield* scalarOrderIn(fn, outer, inner);
  yield* memoryOrderIn(space, body);
  for (const { start, bound } of [outer, inner]) yield allOf([space.fixed.of(start), space.fixed.of(bound)]);
  for (const step of steps) yield completesNormally(space, step);
  yield effects;
}

/** Nobody would grant that a callback does not care in which order it is called. */
function orderOfEffect(effect: Effect, { node: at }: Step, inner: CountedLoop): Legality {
  switch (effect.kind) {
    case "output":
    case "varies":
      return obstacle("ordered effect", at);
    case "write variable":
      return isDeclaredIn(inner.node.statement, effect.variable) ? SAFE : obstacle("carried scalar", at);
    case "opaque": {
      const { cause } = effect;
      const isForLackOfTypes = cause === "accessor" || cause === "coercion";
      return isForLackOfTypes ? assuming({ kind: "is pure", cause, at }) : obstacle("unknown code", at);
    }
    default:
      return SAFE;
  }
}
