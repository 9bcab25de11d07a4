// Whether other code may change what some steps read.
import { isExposed } from "../effects/abstract-objects";
import type { Effect, OpaqueCause } from "../effects/effect";
import { isInert } from "../effects/inert";
import type { Extent, Step } from "../flow/flow-graph";
import { indexOf } from "../index/code-index";
import { FIELDS } from "../models/fields";
import { routineAround } from "../syntax/routines";
import { isNamespaceExport, type Variable } from "../types/variables";
import type { AnalyzedFunction } from "./analyzed-function";
import type { ModSet, OpaqueEvent } from "./mod-set";
import { mayExistToChange } from "./mutators";
import { CAUSES, hiddenAssignment, variablesReadAt } from "./operands";
import { type Assumption, holds, type Invariant, type Verdict } from "./verdict";

/** Nobody reads more. */
const MAX_ASSUMPTIONS = 8;
/** Past this many, a call is left to the assumption that covers them all. */
const MAX_CALLS_EXAMINED = 64;

/**
 * Whether the steps only compute with variables that no other code can assign. Their definitions then tell all, and the
 * effects of the rest of the routine need not be known.
 */
export function isSealed(fn: AnalyzedFunction, extent: Extent): boolean {
  const { routine, project } = fn;
  const isInSight = (variable: Variable): boolean => {
    const assignments = project.variables.assignmentsOf(variable);
    if (assignments === "anywhere" || isNamespaceExport(variable)) return false;
    const isOurs = variable.owner === routine && fn.deferred.length === 0;
    return assignments.every((assignment) => isOurs && routineAround(assignment) === routine);
  };
  const isPlain = (step: Step): boolean => isInert(step, project) && variablesReadAt(fn, step).every(isInSight);
  return fn.stepsIn(extent).every(isPlain) && indexOf(routine).dynamicScopes.length === 0;
}

/** Whether the steps read only constants and what they make, so that it does not matter what else a loop changes. */
export function isSelfContained(fn: AnalyzedFunction, extent: Extent): boolean {
  const isFixed = (variable: Variable): boolean =>
    fn.project.variables.isConstant(variable) && !variable.isDerived && !isNamespaceExport(variable);
  const readsOnlyItsOwn = (effect: Effect): boolean =>
    effect.kind !== "read" ||
    [...effect.objects].every((obj) => obj.kind === "site" && obj.role !== "foreign" && holds(extent, obj.step));
  return (
    fn.deferred.length === 0 &&
    fn
      .stepsIn(extent)
      .every((step) => variablesReadAt(fn, step).every(isFixed) && fn.effectsAt(step).every(readsOnlyItsOwn))
  );
}

/** Adds to `found` what must be assumed for `modSet` to leave alone all that the steps of `extent` read. */
export function checkAgainst(
  fn: AnalyzedFunction,
  modSet: ModSet,
  extent: Extent,
  found: Invariant,
  what: "memory" | "memory and variables",
): Verdict {
  const [unsupported] = modSet.opaque.get("unsupported") ?? [];
  if (unsupported) return { kind: "blocked", reason: "unsupported", at: unsupported.effect.at };
  const assumptions = [...found.assumptions];
  const own = [extent, ...found.dependencies.map((dependency) => dependency.extent)];
  const counts = ({ index }: Step): boolean => !own.some((part) => holds(part, index));
  const eventsOf = (cause: OpaqueCause): OpaqueEvent[] =>
    modSet.opaque.get(cause)?.filter(({ step }) => counts(step)) ?? [];
  const opaque = CAUSES.flatMap(eventsOf);
  // One sentence covers all the code that cannot be seen.
  const boldest = opaque.find(({ effect }) => effect.cause === "pause") ?? opaque.at(0);
  const isOneOfMany = opaque.some(({ step }) => step.node !== boldest?.step.node);
  const calls = eventsOf("call")
    .slice(0, MAX_CALLS_EXAMINED)
    .map(({ step }) => step);

  for (const step of fn.stepsIn(extent)) {
    const read = step.node;
    for (const variable of what === "memory" ? [] : variablesReadAt(fn, step)) {
      const isOwn = fn.definitions
        .writesOf(variable)
        .some(({ index, node }) => holds(extent, index) && node.parent === variable.declaration);
      const problem = isOwn ? undefined : hiddenAssignment(fn, variable, step, modSet);
      if (problem?.kind === "blocked") return problem;
      if (problem) assumptions.push(problem);
    }
    for (const effect of fn.effectsAt(step)) {
      if (effect.kind !== "read") continue;
      const input = effect.field === FIELDS.computed && modSet.sharedWrite(counts);
      if (input) assumptions.push({ kind: "leaves alone", cause: "reaction", at: input.node, read });
      for (const obj of effect.objects) {
        if (opaque.length > 0 && fn.project.constants.isNeverChanged(obj)) continue;
        // What it has just made, nothing else can have changed.
        if (obj.kind === "site" && obj.role !== "foreign" && holds(extent, obj.step)) continue;
        const write = modSet.writeTo(obj, effect.field, "evident", counts);
        if (write) return { kind: "blocked", reason: "memory is written", read, at: write.effect.at };
        const suspect = modSet.writeTo(obj, effect.field, "possible", counts);
        if (suspect) assumptions.push({ kind: "is distinct", at: suspect.step.node, read });
        if (!isExposed(obj, modSet.horizon)) continue;
        const mutator = calls.find((call) => mayExistToChange(fn, call, obj, effect.field));
        if (mutator) return { kind: "blocked", reason: "operand is handed on", read, at: mutator.node };
        if (boldest)
          assumptions.push({
            kind: "leaves alone",
            cause: boldest.effect.cause,
            at: boldest.step.node,
            read,
            isOneOfMany,
          });
      }
    }
  }
  return { ...found, assumptions: boldestOf(assumptions) };
}

/** One for each place, with those most likely to be false first, since a title has room for only one. */
export function boldestOf(assumptions: readonly Assumption[]): Assumption[] {
  const rankOf = (assumption: Assumption): number =>
    "cause" in assumption ? CAUSES.indexOf(assumption.cause) : CAUSES.indexOf("guess") - 0.5;
  const kept: Assumption[] = [];
  for (const assumption of assumptions.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    const index = kept.findIndex(({ at }) => at === assumption.at);
    const earlier = kept[index];
    if (earlier?.kind === "leaves alone" && assumption.kind === "leaves alone") {
      const otherReads = new Set([...(earlier.otherReads ?? []), assumption.read, ...(assumption.otherReads ?? [])]);
      kept[index] = { ...earlier, otherReads: [...otherReads] };
    } else if (!earlier && kept.length < MAX_ASSUMPTIONS) kept.push(assumption);
  }
  return kept;
}
