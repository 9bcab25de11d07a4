// Whether an invariant expression may be evaluated ahead of its loop, where the program did not evaluate it.
import ts from "typescript";
import type { Extent, Step } from "../flow/flow-graph";
import { FIELDS } from "../models/fields";
import { leavesDirective } from "../syntax/directives";
import { isBindingName } from "../syntax/names";
import { findAll, spanOf } from "../syntax/nodes";
import type { Variable } from "../types/variables";
import type { AnalyzedFunction, Loop } from "./analyzed-function";
import type { Anchor } from "./anchor";
import { isBehindFeatureTest } from "./guards";
import { checkAgainst, isSealed } from "./interference";
import { ModSet } from "./mod-set";
import { gainsNarrowing, reliesOnNarrowing } from "./narrowing";
import { isDeclaredIn, variablesReadAt } from "./operands";
import { holds, isSafe } from "./verdict";

export interface Target {
  readonly loop: Loop;
  readonly anchor: Anchor;
}

/** `moved` are the variables of the loop whose definitions go along. */
export function isSafeToSpeculate(
  fn: AnalyzedFunction,
  node: ts.Expression,
  target: Target,
  moved: readonly Variable[],
): boolean {
  const extent = fn.flow.extents.get(node);
  if (!extent || !isInScopeAt(fn, node, target.anchor, moved) || !survivesPrefix(fn, extent, target.anchor))
    return false;
  // The directive would stay behind, and the error that it hides would not.
  if (/@ts-(ignore|expect-error)/.test(target.anchor.node.getFullText())) return false;
  if (leavesDirective(spanOf(node), target.anchor.node)) return false;
  if (moved.length === 0 && runsFirst(fn, extent, target)) return true;
  if (readsLaterBinding(fn, extent, target.anchor)) return false;
  if (isBehindFeatureTest(fn, fn.flow.steps[extent.first], target.loop)) return false;
  const cannotFail = !fn.stepsIn(extent).some((step) => fn.project.throwing.mayFail(step) || isComputed(fn, step));
  return cannotFail && !reliesOnNarrowing(fn, node, target.anchor) && !gainsNarrowing(fn, node, target.anchor);
}

/** A computed property may throw, and reading it makes it a dependency of the effect that is running. */
export function isComputed(fn: AnalyzedFunction, step: Step): boolean {
  return fn.effectsAt(step).some((effect) => effect.kind === "read" && effect.field === FIELDS.computed);
}

/** A function may stand below a binding, and yet be called from above it. */
export function readsLaterBinding(fn: AnalyzedFunction, extent: Extent, { node }: Anchor): boolean {
  const isLater = ({ declaration }: Variable): boolean =>
    declaration?.getSourceFile() === node.getSourceFile() &&
    declaration.pos >= node.end &&
    !ts.isFunctionLike(declaration);
  return fn.stepsIn(extent).some((step) => variablesReadAt(fn, step).some(isLater));
}

/** Types count too: an annotation may name one that the loop declares. */
export function isInScopeAt(fn: AnalyzedFunction, node: ts.Node, anchor: Anchor, moved: readonly Variable[]): boolean {
  return findAll(node, isBindingName).every((name) => {
    const variable = fn.project.variables.of(name);
    const isLeftBehind = [anchor.node, ...(anchor.node === fn.loops.at(0)?.calls?.anchor ? [fn.routine] : [])].some(
      (scope) => isDeclaredIn(scope, variable),
    );
    return !isLeftBehind || isDeclaredIn(node, variable) || moved.includes(variable);
  });
}

/** Whether what runs between the anchor and the loop leaves alone all that the steps read. */
export function survivesPrefix(fn: AnalyzedFunction, extent: Extent, { prefix }: Anchor): boolean {
  const isAssigned = (variable: Variable): boolean =>
    fn.definitions.writesOf(variable).some(({ index }) => holds(prefix, index));
  if (fn.stepsIn(extent).some((step) => variablesReadAt(fn, step).some(isAssigned))) return false;
  if (isSealed(fn, extent)) return true;
  const nothing = { kind: "invariant", assumptions: [], dependencies: [] } as const;
  const verdict = checkAgainst(fn, new ModSet(fn, fn.stepsIn(prefix)), extent, nothing, "memory and variables");
  return verdict.kind === "invariant" && isSafe(verdict);
}

/** Whether nothing that could be seen, or could fail, comes between the anchor and the first evaluation. */
function runsFirst(fn: AnalyzedFunction, extent: Extent, { loop, anchor }: Target): boolean {
  const isUnseen = (step: Step): boolean =>
    (step.block === loop.preheader || step.block === loop.header || holds(anchor.prefix, step.index)) &&
    (step.kind === "read" || step.kind === "evaluate" || (step.kind === "write" && isLoopVariable(step.node))) &&
    fn.effectsAt(step).every(({ kind }) => kind === "read" || kind === "work") &&
    !fn.project.throwing.mayFail(step);
  const isLoopVariable = (name: ts.Identifier): boolean => {
    const variable = fn.project.variables.of(name);
    return isDeclaredIn(loop.node, variable) && fn.project.variables.isBlockScoped(variable);
  };
  const { steps, blocks } = fn.flow;
  const isInHeader = !loop.callback && steps[extent.first].block === loop.header;
  const isCaughtAlike = blocks[loop.header].handler === blocks[loop.preheader].handler;
  return isInHeader && isCaughtAlike && fn.stepsIn({ first: anchor.prefix.first, end: extent.first }).every(isUnseen);
}

/** Whether a pass through the loop, and through those inside it on the way, is sure to get to `step`. */
export function runsOnEveryPass(fn: AnalyzedFunction, step: Step, loop: Loop): boolean {
  let block = step.block;
  for (const around of fn.loopsAround(step)) {
    const from = block;
    if (from === undefined || !around.natural.latches.every((latch) => fn.flow.dominators.dominates(from, latch)))
      return false;
    if (around === loop) break;
    block = around.header;
  }
  return true;
}
