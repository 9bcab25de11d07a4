// Whether the variables that some steps read keep their values through a loop.
import ts from "typescript";
import type { OpaqueCause } from "../effects/effect";
import { property } from "../effects/fields";
import { isNamespaceExport, type Variable } from "../effects/variables";
import type { Write } from "../flow/definitions";
import type { Extent, Step } from "../flow/flow-graph";
import { isBindingName, namesItself } from "../flow/names";
import { isGenerator, routineAround } from "../flow/routines";
import { encloses, findAll, isFunctionLiteral } from "../flow/syntax";
import type { Host, Loop } from "./host";
import type { OpaqueEvent, Region } from "./region";
import type { Assumption, Blocked } from "./verdict";

/** The variables that a step reads: by name, in a function that it calls, or by making a closure. */
export function variablesReadAt(host: Host, step: Step): Variable[] {
  const { variables } = host.project;
  if (step.kind === "read") return [variables.of(step.node)];
  const read = host.effectsAt(step).flatMap((effect) => (effect.kind === "read variable" ? [effect.variable] : []));
  return [...read, ...capturedAt(host, step)];
}

/** The routine's variables that a closure made at this step uses. A callback that is a loop has steps of its own. */
export function capturedAt(host: Host, { kind, node }: Step): Variable[] {
  const { flow, project } = host;
  if (kind !== "evaluate" || !(isFunctionLiteral(node) || ts.isObjectLiteralExpression(node))) return [];
  if (isFunctionLiteral(node) && flow.sourceLoops.some(({ callback }) => callback?.body === node)) return [];
  const closures = isFunctionLiteral(node) ? [node] : node.properties.filter(ts.isFunctionLike);
  return closures.flatMap((closure) => {
    const suspects = host.facts.scope.capturedBy(closure);
    const uses = findAll(closure, isBindingName).filter(({ text }) => suspects.some(({ name }) => name === text));
    return suspects.filter((variable) => uses.some((use) => project.variables.of(use) === variable));
  });
}

/** The one definition in the loop that gives `variable` its value at `step`, or none, or else why it varies. */
export function definitionFor(host: Host, variable: Variable, step: Step, loop: Loop): Write | Blocked | undefined {
  const { definitions } = host;
  if (!definitions.writesOf(variable).some((write) => host.repeats(loop, write))) return undefined;
  const reaching = definitions.reachingAt(variable, step);
  const inside = reaching.filter((write): write is Write => write !== "entry" && host.repeats(loop, write));
  if (inside.length === 0) return undefined;
  return reaching.length === 1 && extentOfValue(host, inside[0]) ? inside[0] : assigned(variable, inside[0].node);
}

/** A variable that the steps read by name, and whose definitions alone show it to vary. This needs no types. */
export function varyingOperandIn(
  host: Host,
  extent: Extent,
  scope: ts.Node,
  loop: Loop,
  depth = 0,
): Blocked | undefined {
  for (let index = extent.first; index < extent.end; index++) {
    const step = host.flow.steps[index];
    if (step.kind !== "read" || step.block === undefined) continue;
    const variable = host.project.variables.of(step.node);
    const write = isDeclaredIn(scope, variable) ? undefined : definitionFor(host, variable, step, loop);
    if (write?.kind === "blocked") return write;
    const value = write && depth < MAX_QUICK_DEPTH && extentOfValue(host, write);
    if (value && varyingOperandIn(host, value, scopeOfValue(write), loop, depth + 1))
      return assigned(variable, write.node);
  }
  return undefined;
}

const MAX_QUICK_DEPTH = 3;

export function isDeclaredIn(node: ts.Node, { declaration }: Variable): boolean {
  return !!declaration && encloses(node, declaration);
}

/** The text that computes what `write` writes, and may declare variables of its own for that. */
export function scopeOfValue({ node, source }: Write): ts.Node {
  if (source.kind === "expression") return source.node;
  return ts.isBindingElement(node.parent) ? ts.walkUpBindingElementsAndPatterns(node.parent) : node;
}

/** The steps that compute what a plain assignment or a declaration writes. */
export function extentOfValue({ flow }: Host, { source, node, index }: Write): Extent | undefined {
  if (source.kind === "expression") return flow.extents.get(source.node);
  const declaration = ts.isBindingElement(node.parent) && ts.walkUpBindingElementsAndPatterns(node.parent);
  const initializer = declaration && ts.isVariableDeclaration(declaration) && declaration.initializer;
  const first = initializer ? flow.extents.get(initializer)?.first : undefined;
  // The step that writes a part of a pattern also reads that part.
  return first === undefined ? undefined : { first, end: index + 1 };
}

export function assigned(variable: Variable, at: ts.Node): Blocked {
  return { kind: "blocked", reason: "variable is assigned", variable, at };
}

/** Whether code other than the region's own assignments may assign to `variable`, which `step` reads. */
export function hiddenAssignment(
  host: Host,
  variable: Variable,
  step: Step,
  region: Region,
): Blocked | Assumption | undefined {
  const [called] = region.assignments.get(variable) ?? [];
  if (called) return assigned(variable, called.effect.at);
  // A global, or the export of a namespace, is also a property of an object.
  const isProperty = host.project.variables.assignmentsOf(variable) === "anywhere" || isNamespaceExport(variable);
  const store = isProperty && region.writeTo(host.facts.unknown, property(variable.name), "possible", () => true);
  if (store) return { kind: "is distinct", at: store.step.node, read: step.node };
  if (region.opaque.size === 0 || host.project.variables.isConstant(variable)) return undefined;

  const isLocal = host.facts.scope.isLocal(variable);
  const writer = isLocal ? unleashedWriter(host, variable, step, region) : iteratingWriter(host, variable, region);
  if (isLocal && !writer && !isAssignedByGuessedLoop(host, variable, step)) return undefined;
  const causes = isLocal || !isOnlyAssignedByOwner(host, variable) ? CAUSES : (["pause"] as const);
  const event = firstOpaque(region, causes);
  if (!event) return undefined;
  const { cause } = event.effect;
  const isSeen = writer && writer !== variable.declaration;
  if (isSeen && RUNS_ANYTHING.includes(cause))
    return { kind: "blocked", reason: "closure assigns variable", variable, at: writer };
  return { kind: "leaves alone", cause, at: event.step.node, read: step.node };
}

const RUNS_ANYTHING: readonly OpaqueCause[] = ["unsupported", "call", "pause", "iteration"];
/** Those most likely to change something come first. */
export const CAUSES: readonly OpaqueCause[] = [...RUNS_ANYTHING, "guess", "host", "accessor", "coercion"];

export function firstOpaque(region: Region, causes: readonly OpaqueCause[]): OpaqueEvent | undefined {
  return causes.map((cause) => region.opaque.get(cause)?.[0]).find((event) => event);
}

/** A method that is only guessed to be a loop may have kept its callback, for unknown code to call. */
function isAssignedByGuessedLoop(host: Host, variable: Variable, step: Step): boolean {
  const isKept = (write: Write): boolean =>
    host
      .loopsAround(write)
      .some(
        ({ callback }) =>
          callback &&
          !isDeclaredIn(callback.body, variable) &&
          host.project.callees.of(callback.call.expression).isGuess,
      );
  return host.definitions
    .writesOf(variable)
    .some((write) => write.index <= host.facts.horizons[step.index] && isKept(write));
}

/** An assignment to a local variable that unknown code, or a pause, may let run. */
function unleashedWriter(host: Host, variable: Variable, step: Step, region: Region): ts.Node | undefined {
  const { facts, definitions } = host;
  const elsewhere = facts.scope.assignmentsElsewhere(variable);
  if (elsewhere === "anywhere") return variable.declaration;
  // A callback that is a loop has run, and may have handed out the closures in it.
  const isLoopBody = (code: ts.Node): boolean => host.flow.sourceLoops.some(({ callback }) => callback?.body === code);
  const isHeld = (assignment: ts.Node): boolean =>
    !host.project.variables.isShared(variable) &&
    facts.origins.some(
      (origin) =>
        origin.kind === "site" &&
        origin.code &&
        encloses(origin.code, assignment) &&
        !isLoopBody(origin.code) &&
        !mayLeakUnseen(origin.code, assignment) &&
        origin.escapesAt > region.horizon,
    );

  const isOutside = (body: ts.Node): boolean => !variable.declaration || !encloses(body, variable.declaration);
  const deferred = host.deferred.filter(({ callback }) => callback && isOutside(callback.body));
  const isConcurrent = (write: Write): boolean =>
    deferred.some(
      ({ extent, node }) =>
        (extent.first <= write.index && write.index < extent.end) ||
        (encloses(node, step.node) && facts.horizons[write.index] >= extent.first),
    );
  return elsewhere.find((assignment) => !isHeld(assignment)) ?? definitions.writesOf(variable).find(isConcurrent)?.node;
}

/** The heap has no origin for a class inside `code`, nor for what `code` gets by its own name. */
function mayLeakUnseen(code: ts.Node, assignment: ts.Node): boolean {
  if (namesItself(code)) return true;
  const owner = ts.findAncestor(assignment, ts.isClassLike);
  return !!owner && encloses(code, owner);
}

/** An assignment in a generator or an iterator, when the region advances one that we cannot follow. */
function iteratingWriter({ project }: Host, variable: Variable, region: Region): ts.Node | undefined {
  const assignments = project.variables.assignmentsOf(variable);
  if (assignments === "anywhere" || !region.opaque.has("iteration")) return undefined;
  return assignments.find((node) => {
    const routine = routineAround(node);
    const isStep = ts.isMethodDeclaration(routine) && /^(next|return)$/.test(routine.name.getText());
    return routine !== variable.owner && (isGenerator(routine) || isStep);
  });
}

/** The owner is further up the stack, or has finished, unless we pause or it can. */
function isOnlyAssignedByOwner({ project }: Host, variable: Variable): boolean {
  const { owner } = variable;
  const assignments = project.variables.assignmentsOf(variable);
  return (
    !!owner &&
    !isGenerator(owner) &&
    assignments !== "anywhere" &&
    assignments.every((node) => routineAround(node) === owner)
  );
}
