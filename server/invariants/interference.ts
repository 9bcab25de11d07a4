// Whether other code may change what some steps read.
import { isInert } from "../effects/inert";
import { isExposed } from "../effects/origins";
import { indexOf } from "../effects/project-index";
import { isNamespaceExport, type Variable } from "../effects/variables";
import type { Extent, Step } from "../flow/flow-graph";
import { routineAround } from "../flow/routines";
import type { Host } from "./host";
import { CAUSES, hiddenAssignment, variablesReadAt } from "./operands";
import type { Region } from "./region";
import { type Assumption, holds, type Invariant, type Verdict } from "./verdict";

/** Nobody reads more. */
const MAX_ASSUMPTIONS = 8;

/**
 * Whether the steps only compute with variables that no other code can assign. Their definitions then tell all, and the
 * effects of the rest of the routine need not be known.
 */
export function isSealed(host: Host, extent: Extent): boolean {
  const { routine, project } = host;
  const isInSight = (variable: Variable): boolean => {
    const assignments = project.variables.assignmentsOf(variable);
    if (assignments === "anywhere" || isNamespaceExport(variable)) return false;
    const isOurs = variable.owner === routine && host.deferred.length === 0;
    return assignments.every((assignment) => isOurs && routineAround(assignment) === routine);
  };
  const isPlain = (step: Step): boolean => isInert(step, project.types) && variablesReadAt(host, step).every(isInSight);
  return host.stepsIn(extent).every(isPlain) && indexOf(routine).dynamicScopes.length === 0;
}

/** Adds to `found` what must be assumed for `region` to leave alone all that the steps of `extent` read. */
export function checkAgainst(
  host: Host,
  region: Region,
  extent: Extent,
  found: Invariant,
  what: "memory" | "memory and variables",
): Verdict {
  const [unsupported] = region.opaque.get("unsupported") ?? [];
  if (unsupported) return { kind: "blocked", reason: "unsupported", at: unsupported.effect.at };
  const assumptions = [...found.assumptions];
  const own = [extent, ...found.dependencies.map((dependency) => dependency.extent)];
  const counts = ({ index }: Step): boolean => !own.some((part) => holds(part, index));
  const opaque = CAUSES.flatMap((cause) => region.opaque.get(cause)?.find(({ step }) => counts(step)) ?? []);

  for (const step of host.stepsIn(extent)) {
    const read = step.node;
    for (const variable of what === "memory" ? [] : variablesReadAt(host, step)) {
      const isOwn = host.definitions
        .writesOf(variable)
        .some(({ index, node }) => holds(extent, index) && node.parent === variable.declaration);
      const problem = isOwn ? undefined : hiddenAssignment(host, variable, step, region);
      if (problem?.kind === "blocked") return problem;
      if (problem) assumptions.push(problem);
    }
    for (const effect of host.effectsAt(step)) {
      if (effect.kind !== "read") continue;
      for (const origin of effect.objects) {
        // What it has just made, nothing else can have changed.
        if (origin.kind === "site" && origin.role !== "foreign" && holds(extent, origin.step)) continue;
        const write = region.writeTo(origin, effect.field, "evident", counts);
        if (write) return { kind: "blocked", reason: "memory is written", read, at: write.effect.at };
        const suspect = region.writeTo(origin, effect.field, "possible", counts);
        if (suspect) assumptions.push({ kind: "is distinct", at: suspect.step.node, read });
        if (!isExposed(origin, region.horizon)) continue;
        for (const event of opaque)
          assumptions.push({ kind: "leaves alone", cause: event.effect.cause, at: event.step.node, read });
      }
    }
  }
  return { ...found, assumptions: boldestOf(assumptions) };
}

/** One for each place, with those most likely to be false first, since a title has room for only one. */
export function boldestOf(assumptions: readonly Assumption[]): Assumption[] {
  const rankOf = (assumption: Assumption): number =>
    assumption.kind === "is distinct" ? CAUSES.indexOf("guess") - 0.5 : CAUSES.indexOf(assumption.cause);
  const kept: Assumption[] = [];
  for (const assumption of assumptions.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    if (kept.length < MAX_ASSUMPTIONS && !kept.some(({ at }) => at === assumption.at)) kept.push(assumption);
  }
  return kept;
}
