// Whether the variables that some steps read keep their values through a loop.
import ts from "typescript";
import type { OpaqueCause } from "../effects/effect";
import type { Write } from "../flow/definitions";
import type { Extent, Step } from "../flow/flow-graph";
import { property } from "../models/fields";
import { isBindingName, namesItself } from "../syntax/names";
import { encloses, findAll, isFunctionLiteral } from "../syntax/nodes";
import { isGenerator, routineAround } from "../syntax/routines";
import { isNamespaceExport, type Variable } from "../types/variables";
import type { AnalyzedFunction, Loop } from "./analyzed-function";
import type { ModSet, OpaqueEvent } from "./mod-set";
import type { Assumption, Blocked } from "./verdict";

/** The variables that a step reads: by name, in a function that it calls, or by making a closure. */
export function variablesReadAt(fn: AnalyzedFunction, step: Step): Variable[] {
  const { variables } = fn.project;
  if (step.kind === "read") return [variables.of(step.node)];
  const read = fn.effectsAt(step).flatMap((effect) => (effect.kind === "read variable" ? [effect.variable] : []));
  return [...read, ...capturedAt(fn, step)];
}

/** The routine's variables that a closure made at this step uses. A callback that is a loop has steps of its own. */
export function capturedAt(fn: AnalyzedFunction, { kind, node }: Step): Variable[] {
  const { flow, project } = fn;
  if (kind !== "evaluate" || !(isFunctionLiteral(node) || ts.isObjectLiteralExpression(node))) return [];
  if (isFunctionLiteral(node) && flow.sourceLoops.some(({ callback }) => callback?.body === node)) return [];
  const closures = isFunctionLiteral(node) ? [node] : node.properties.filter(ts.isFunctionLike);
  return closures.flatMap((closure) => {
    const suspects = fn.facts.scope.capturedBy(closure);
    const uses = findAll(closure, isBindingName).filter(({ text }) => suspects.some(({ name }) => name === text));
    return suspects.filter((variable) => uses.some((use) => project.variables.of(use) === variable));
  });
}

/** The one definition in the loop that gives `variable` its value at `step`, or none, or else why it varies. */
export function definitionFor(
  fn: AnalyzedFunction,
  variable: Variable,
  step: Step,
  loop: Loop,
): Write | Blocked | undefined {
  const { definitions } = fn;
  if (!definitions.writesOf(variable).some((write) => fn.repeats(loop, write))) return undefined;
  const reaching = definitions.reachingAt(variable, step);
  const inside = reaching.filter((write): write is Write => write !== "entry" && fn.repeats(loop, write));
  if (inside.length === 0) return undefined;
  return reaching.length === 1 && extentOfValue(fn, inside[0]) ? inside[0] : assigned(variable, inside[0].node);
}

/** A variable that the steps read by name, and whose definitions alone show it to vary. This needs no types. */
export function varyingOperandIn(
  fn: AnalyzedFunction,
  extent: Extent,
  scope: ts.Node,
  loop: Loop,
  depth = 0,
): Blocked | undefined {
  for (let index = extent.first; index < extent.end; index++) {
    const step = fn.flow.steps[index];
    if (step.kind !== "read" || step.block === undefined) continue;
    const variable = fn.project.variables.of(step.node);
    const write = isDeclaredIn(scope, variable) ? undefined : definitionFor(fn, variable, step, loop);
    if (write?.kind === "blocked") return write;
    const value = write && depth < MAX_QUICK_DEPTH && extentOfValue(fn, write);
    if (value && varyingOperandIn(fn, value, scopeOfValue(write), loop, depth + 1))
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
export function extentOfValue({ flow }: AnalyzedFunction, { source, node, index }: Write): Extent | undefined {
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

/** Whether code other than the mod set's own assignments may assign to `variable`, which `step` reads. */
export function hiddenAssignment(
  fn: AnalyzedFunction,
  variable: Variable,
  step: Step,
  modSet: ModSet,
): Blocked | Assumption | undefined {
  const [called] = modSet.assignments.get(variable) ?? [];
  if (called) return assigned(variable, called.effect.at);
  // A global, or the export of a namespace, is also a property of an object.
  const isProperty = fn.project.variables.assignmentsOf(variable) === "anywhere" || isNamespaceExport(variable);
  const store = isProperty && modSet.writeTo(fn.facts.unknown, property(variable.name), "possible", () => true);
  if (store) return { kind: "is distinct", at: store.step.node, read: step.node };
  if (modSet.opaque.size === 0 || fn.project.variables.isConstant(variable)) return undefined;

  const isLocal = fn.facts.scope.isLocal(variable);
  const writer = isLocal ? unleashedWriter(fn, variable, step, modSet) : iteratingWriter(fn, variable, modSet);
  if (isLocal && !writer && !isAssignedByGuessedLoop(fn, variable, step)) return undefined;
  const causes = isLocal || !isOnlyAssignedByOwner(fn, variable) ? CAUSES : (["pause"] as const);
  const event = firstOpaque(modSet, causes);
  if (!event) return undefined;
  const { cause } = event.effect;
  const isSeen = writer && writer !== variable.declaration;
  if (isSeen && RUNS_ANYTHING.includes(cause))
    return { kind: "blocked", reason: "closure assigns variable", variable, at: writer };
  return { kind: "leaves alone", cause, at: event.step.node, read: step.node };
}

const RUNS_ANYTHING: readonly OpaqueCause[] = ["unsupported", "call", "pause", "iteration"];
/** Those most likely to change something come first. */
export const CAUSES: readonly OpaqueCause[] = [
  ...RUNS_ANYTHING,
  "reaction",
  "trap",
  "guess",
  "host",
  "accessor",
  "coercion",
];

export function firstOpaque(modSet: ModSet, causes: readonly OpaqueCause[]): OpaqueEvent | undefined {
  return causes.map((cause) => modSet.opaque.get(cause)?.[0]).find((event) => event);
}

/** A method that is only guessed to be a loop may have kept its callback, for unknown code to call. */
function isAssignedByGuessedLoop(fn: AnalyzedFunction, variable: Variable, step: Step): boolean {
  const isKept = (write: Write): boolean =>
    fn
      .loopsAround(write)
      .some(
        ({ callback }) =>
          callback && !isDeclaredIn(callback.body, variable) && fn.project.callees.of(callback.call.expression).isGuess,
      );
  return fn.definitions
    .writesOf(variable)
    .some((write) => write.index <= fn.facts.horizons[step.index] && isKept(write));
}

/** An assignment to a local variable that unknown code, or a pause, may let run. */
function unleashedWriter(fn: AnalyzedFunction, variable: Variable, step: Step, modSet: ModSet): ts.Node | undefined {
  const { facts, definitions } = fn;
  const elsewhere = facts.scope.assignmentsElsewhere(variable);
  if (elsewhere === "anywhere") return variable.declaration;
  // A callback that is a loop has run, and may have handed out the closures in it.
  const isLoopBody = (code: ts.Node): boolean => fn.flow.sourceLoops.some(({ callback }) => callback?.body === code);
  const isHeld = (assignment: ts.Node): boolean =>
    !fn.project.variables.isShared(variable) &&
    facts.abstractObjects.some(
      (obj) =>
        obj.kind === "site" &&
        obj.code &&
        encloses(obj.code, assignment) &&
        !isLoopBody(obj.code) &&
        !mayLeakUnseen(obj.code, assignment) &&
        obj.escapesAt > modSet.horizon,
    );

  const isOutside = (body: ts.Node): boolean => !variable.declaration || !encloses(body, variable.declaration);
  const deferred = fn.deferred.filter(({ callback }) => callback && isOutside(callback.body));
  const isConcurrent = (write: Write): boolean =>
    deferred.some(
      ({ extent, node }) =>
        (extent.first <= write.index && write.index < extent.end) ||
        (encloses(node, step.node) && facts.horizons[write.index] >= extent.first),
    );
  return elsewhere.find((assignment) => !isHeld(assignment)) ?? definitions.writesOf(variable).find(isConcurrent)?.node;
}

/** The heap has no abstract object for a class inside `code`, nor for what `code` gets by its own name. */
function mayLeakUnseen(code: ts.Node, assignment: ts.Node): boolean {
  if (namesItself(code)) return true;
  const owner = ts.findAncestor(assignment, ts.isClassLike);
  return !!owner && encloses(code, owner);
}

/** An assignment in a generator or an iterator, when the mod set advances one that we cannot follow. */
function iteratingWriter({ project }: AnalyzedFunction, variable: Variable, modSet: ModSet): ts.Node | undefined {
  const assignments = project.variables.assignmentsOf(variable);
  if (assignments === "anywhere" || !modSet.opaque.has("iteration")) return undefined;
  return assignments.find((node) => {
    const routine = routineAround(node);
    const isStep = ts.isMethodDeclaration(routine) && /^(next|return)$/.test(routine.name.getText());
    return routine !== variable.owner && (isGenerator(routine) || isStep);
  });
}

/** The owner is further up the stack, or has finished, unless we pause or it can. */
function isOnlyAssignedByOwner({ project }: AnalyzedFunction, variable: Variable): boolean {
  const { owner } = variable;
  const assignments = project.variables.assignmentsOf(variable);
  return (
    !!owner &&
    !isGenerator(owner) &&
    assignments !== "anywhere" &&
    assignments.every((node) => routineAround(node) === owner)
  );
}

/** Whether the definitions of its variables alone show that `node` differs from pass to pass. */
export function variesIn(fn: AnalyzedFunction, loop: Loop, node: ts.Expression): boolean {
  const extent = fn.flow.extents.get(node);
  return !!extent && !!varyingOperandIn(fn, extent, node, loop);
}
