// Whether anything could tell that the copies have become one collection.
import ts from "typescript";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { isDeclaredIn } from "../../invariants/operands";
import { isAssigned } from "../../syntax/access";
import { encloses, isAccess, isCallee, isMethodCall, withWrappers } from "../../syntax/nodes";
import { routineAround } from "../../syntax/routines";
import { choicesOf } from "../accumulators";
import { isFresh, onlyBorrows } from "../ownership";
import type { Holder } from "./accumulation";
import { baseOf, mayBeCopy } from "./copy";

/** "kept" if the code shows that an earlier copy is needed, and "in doubt" if it is only not proved otherwise. */
export function earlierCopiesOf(fn: AnalyzedFunction, holder: Holder, loop: Loop): "dropped" | "in doubt" | "kept" {
  const { variables } = fn.project;
  const { variable, updates, initials } = holder;
  const handedOn = new Set<ts.Node>(updates.flatMap(choicesOf).map((it) => (mayBeCopy(it) && baseOf(it)) || it));
  const steps = new Set(
    [...fn.definitions.readsOf(variable), ...fn.definitions.writesOf(variable)].map(({ node }) => node),
  );
  // Each pass of a loop around the declaration has a variable of its own, unless that is a `var`.
  const around = [loop, ...fn.loopsAround(fn.flow.steps[loop.extent.first])];
  const last = around.findLast((it) => !variables.isBlockScoped(variable) || !isDeclaredIn(it.node, variable)) ?? loop;

  const uses = fn
    .identifiersNamed(variable.name)
    .filter((name) => variables.of(name) === variable && name.parent !== variable.declaration && !handedOn.has(name));
  const isLate = (use: ts.Identifier): boolean =>
    use.pos >= last.node.end &&
    (steps.has(use) || !ts.findAncestor(use, (it) => ts.isFunctionDeclaration(it) && !encloses(it, loop.node)));
  const holding = uses.filter((use) => {
    if (isLate(use) || ts.isTypeQueryNode(use.parent)) return false;
    if (!steps.has(use)) return true;
    if (isReturned(fn, use, updates)) return false;
    if (isAssigned(use)) return !ts.isExpressionStatement(use.parent.parent);
    return !onlyBorrows(fn, use) || updates.some((update) => isInUseAt(use, update));
  });
  if (holding.some((use) => encloses(loop.node, use) && isStored(use))) return "kept";

  // Svelte draws a component again when one of its top-level variables is assigned.
  const isWatched = ts.isSourceFile(fn.routine) && /\.svelte\b/.test(fn.routine.fileName);
  const isLocal =
    !isWatched &&
    fn.facts.scope.isLocal(variable) &&
    !variables.isShared(variable) &&
    variables.assignmentsOf(variable) !== "anywhere";
  const isConcurrent = fn.deferred.some(
    ({ node }) => [...updates, ...uses].some((it) => encloses(node, it)) && !isDeclaredIn(node, variable),
  );
  const startsFresh = initials.every((initial) => !!initial && isFresh(fn, initial));
  return holding.length === 0 && isLocal && !isConcurrent && startsFresh ? "dropped" : "in doubt";
}

/** Whether the function ends with the statement of `use`, before any further update. */
function isReturned(fn: AnalyzedFunction, use: ts.Identifier, updates: readonly ts.Expression[]): boolean {
  const statement = ts.findAncestor(use, ts.isStatement);
  const block = fn.lastStepOf(use)?.block;
  if (!statement || !ts.isReturnStatement(statement) || block === undefined) return false;
  const isLast = routineAround(statement) === fn.routine && fn.flow.blocks[block].handler === undefined;
  return isLast && !updates.some((update) => encloses(statement, update));
}

/** Whether what `use` starts, such as a walk over the collection, is still going on when `update` runs. */
function isInUseAt(use: ts.Identifier, update: ts.Expression): boolean {
  const { parent } = withWrappers(use);
  const user = isAccess(parent) && isCallee(withWrappers(parent)) ? withWrappers(parent).parent : parent;
  const isStore = isAccess(user) && isAssigned(user);
  return !encloses(update, use) && encloses(isStore ? user.parent : user, update);
}

function isStored(use: ts.Identifier): boolean {
  const { parent } = withWrappers(use);
  if (ts.isCallExpression(parent)) return isMethodCall(parent, "push", "unshift", "add", "set");
  return (
    ts.isArrayLiteralExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent) ||
    (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken && isAccess(parent.left))
  );
}
