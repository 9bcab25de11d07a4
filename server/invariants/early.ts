// Whether an invariant expression may be evaluated ahead of its loop, where the program did not evaluate it.
import ts from "typescript";
import type { Variable } from "../effects/variables";
import type { Extent, Step } from "../flow/flow-graph";
import { isBindingName } from "../flow/names";
import { findAll } from "../flow/syntax";
import type { Anchor } from "./anchor";
import type { Host, Loop } from "./host";
import { checkAgainst, isSealed } from "./interference";
import { gainsNarrowing, reliesOnNarrowing } from "./narrowing";
import { variablesReadAt, isDeclaredIn } from "./operands";
import { Region } from "./region";
import { holds, isSafe } from "./verdict";

export interface Target {
  readonly loop: Loop;
  readonly anchor: Anchor;
}

/** `moved` are the variables of the loop whose definitions go along. */
export function mayRunEarly(host: Host, node: ts.Expression, target: Target, moved: readonly Variable[]): boolean {
  const extent = host.flow.extents.get(node);
  if (!extent || !isInScopeAt(host, node, target.anchor, moved) || !survivesPrefix(host, extent, target.anchor))
    return false;
  // The directive would stay behind, and the error that it hides would not.
  if (/@ts-(ignore|expect-error)/.test(target.anchor.node.getFullText())) return false;
  if (moved.length === 0 && runsFirst(host, extent, target)) return true;
  if (readsLaterBinding(host, extent, target.anchor)) return false;
  const cannotFail = !host.stepsIn(extent).some((step) => host.project.throwing.mayFail(step));
  return cannotFail && !reliesOnNarrowing(host, node, target.anchor) && !gainsNarrowing(host, node, target.anchor);
}

/** A function may stand below a binding, and yet be called from above it. */
function readsLaterBinding(host: Host, extent: Extent, { node }: Anchor): boolean {
  const isLater = ({ declaration }: Variable): boolean =>
    declaration?.getSourceFile() === node.getSourceFile() &&
    declaration.pos >= node.end &&
    !ts.isFunctionLike(declaration);
  return host.stepsIn(extent).some((step) => variablesReadAt(host, step).some(isLater));
}

/** Types count too: an annotation may name one that the loop declares. */
export function isInScopeAt(host: Host, node: ts.Node, anchor: Anchor, moved: readonly Variable[]): boolean {
  return findAll(node, isBindingName).every((name) => {
    const variable = host.project.variables.of(name);
    return !isDeclaredIn(anchor.node, variable) || isDeclaredIn(node, variable) || moved.includes(variable);
  });
}

/** Whether what runs between the anchor and the loop leaves alone all that the steps read. */
export function survivesPrefix(host: Host, extent: Extent, { prefix }: Anchor): boolean {
  const isAssigned = (variable: Variable): boolean =>
    host.definitions.writesOf(variable).some(({ index }) => holds(prefix, index));
  if (host.stepsIn(extent).some((step) => variablesReadAt(host, step).some(isAssigned))) return false;
  if (isSealed(host, extent)) return true;
  const nothing = { kind: "invariant", assumptions: [], dependencies: [] } as const;
  const verdict = checkAgainst(host, new Region(host, host.stepsIn(prefix)), extent, nothing, "memory and variables");
  return verdict.kind === "invariant" && isSafe(verdict);
}

/** Whether nothing that could be seen, or could fail, comes between the anchor and the first evaluation. */
function runsFirst(host: Host, extent: Extent, { loop, anchor }: Target): boolean {
  const isUnseen = (step: Step): boolean =>
    (step.block === loop.preheader || step.block === loop.header || holds(anchor.prefix, step.index)) &&
    (step.kind === "read" || step.kind === "evaluate" || (step.kind === "write" && isLoopVariable(step.node))) &&
    host.effectsAt(step).every(({ kind }) => kind === "read" || kind === "work") &&
    !host.project.throwing.mayFail(step);
  const isLoopVariable = (name: ts.Identifier): boolean => {
    const variable = host.project.variables.of(name);
    return isDeclaredIn(loop.node, variable) && host.project.variables.isBlockScoped(variable);
  };
  const { steps, blocks } = host.flow;
  const isInHeader = !loop.callback && steps[extent.first].block === loop.header;
  const isCaughtAlike = blocks[loop.header].handler === blocks[loop.preheader].handler;
  return isInHeader && isCaughtAlike && host.stepsIn({ first: anchor.prefix.first, end: extent.first }).every(isUnseen);
}

/** Whether a pass through the loop, and through those inside it on the way, is sure to get to `step`. */
export function runsOnEveryPass(host: Host, step: Step, loop: Loop): boolean {
  let block = step.block;
  for (const around of host.loopsAround(step)) {
    const from = block;
    if (from === undefined || !around.natural.latches.every((latch) => host.flow.dominators.dominates(from, latch)))
      return false;
    if (around === loop) break;
    block = around.header;
  }
  return true;
}
