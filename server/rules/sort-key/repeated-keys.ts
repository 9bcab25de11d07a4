// Which keys of a comparator are the same in every comparison, and what computing them once would save.
import ts from "typescript";
import type { Worth } from "../../cost/payoffs";
import { mayRepeatKeys, mayRepeatWork } from "../../cost/signs";
import { buildGraphOfCalls } from "../../flow/build-calls";
import type { Extent } from "../../flow/flow-graph";
import { AnalyzedFunction, type Loop } from "../../invariants/analyzed-function";
import type { Assumption } from "../../invariants/verdict";
import { encloses, isMethodCall } from "../../syntax/nodes";
import { code, link, strong } from "../phrases";
import { callsWithinOneLoop } from "../repeated-in-callee/placement";
import { isFrequent, repeatersOf } from "../repeated-in-callee/repeaters";
import type { Plan, RuleContext } from "../rule";
import { type Comparator, comparatorOf, type Key, keysOf } from "./keys";

export interface RepeatedKey {
  readonly key: Key;
  readonly assumptions: readonly Assumption[];
  readonly worth: Worth;
}

export function repeatedKeysOf(comparator: Comparator, loop: Loop, context: RuleContext): RepeatedKey[] {
  return keysOf(context.fn, comparator).flatMap((key) => {
    const worth = worthOf(key[0].node, loop, context);
    const assumptions = worth && assumptionsFor(key, comparator, loop, context);
    return assumptions ? [{ key, assumptions, worth }] : [];
  });
}

export function costliestOf(keys: readonly RepeatedKey[]): RepeatedKey | undefined {
  return ["high", "medium", "low"].flatMap((payoff) => keys.filter(({ worth }) => worth.payoff === payoff)).at(0);
}

/** Without a fix. */
export function planFor({ key, worth }: RepeatedKey, loop: Loop): Plan {
  const places = key.map(({ node }) => node);
  return {
    node: ts.findAncestor(places[0], (outer) => places.every((place) => encloses(outer, place))) ?? places[0],
    loop,
    worth,
    assumptions: [],
    claim: [code(places[0]), " is computed again for each comparison"],
    advice: ["Compute it once for each element, and sort by that."],
    explanation: [
      strong("A hidden repeat."),
      " A sort compares each element many times, about twenty in a list of a thousand, and its key is the same each time.",
    ],
  };
}

/** For a function that a sort is given by name. Other code may call it too, so it must keep its parameters. */
export function plansInNamedComparator(outer: RuleContext): Plan[] {
  const { project, routine } = outer.fn;
  const comparator = mayRepeatKeys(routine) && mayRepeatWork(routine) ? comparatorOf(outer.fn, routine) : undefined;
  const sorts = comparator ? repeatersOf(outer, comparator.node, 0) : [];
  const sort = sorts.find(
    (it) => isMethodCall(it.site, "sort", "toSorted") && isFrequent(it, { kind: "heavy call" }, "high"),
  );
  if (!comparator || !sort) return [];
  const { node } = comparator;
  const fn = new AnalyzedFunction(
    project,
    node,
    buildGraphOfCalls(node, callsWithinOneLoop(node, new Set()), project.callees.isLoop),
  );
  const [loop] = fn.loops;
  const best = loop && costliestOf(repeatedKeysOf(comparator, loop, outer.contextFor(fn)));
  if (!best) return [];
  const plan = planFor(best, loop);
  return [
    { ...plan, explanation: [...(plan.explanation ?? []), " This function is a comparator at ", link(sort.site), "."] },
  ];
}

/** A comparator does little else, so its keys count for more than the same work in a loop. Undefined if it is trivial. */
function worthOf(key: ts.Expression, loop: Loop, { payoffs }: RuleContext): Worth | undefined {
  const work = payoffs.workOf(key);
  if (work.kind === "trivial")
    return /\.to(Locale)?(Lower|Upper)Case\(/.test(key.getText())
      ? payoffs.of(key, loop, { kind: "small" })
      : undefined;
  const worth = payoffs.of(key, loop, work);
  return worth.reason === "small" ? { ...worth, payoff: "high", reason: "most of a pass" } : worth;
}

/** Undefined unless the key of an element is the same in every comparison. */
function assumptionsFor(
  key: Key,
  comparator: Comparator,
  loop: Loop,
  { fn, verdicts }: RuleContext,
): Assumption[] | undefined {
  const extents = key.flatMap(({ node, side }): Extent[] => [
    ...side.stepsFor(fn, fn.stepsIn(loop.extent), [node]).map(({ index }) => ({ first: index, end: index + 1 })),
    fn.flow.extents.get(node) ?? loop.extent,
  ]);
  const all = extents.map((extent) => verdicts.invarianceOf(comparator.node, loop, extent));
  return all.every((verdict) => verdict.kind === "invariant")
    ? all.flatMap(({ assumptions }) => assumptions)
    : undefined;
}
