// Conditions that a loop never changes.
import ts from "typescript";
import { constantTruthOf } from "../flow/build-expressions";
import type { Step } from "../flow/flow-graph";
import { conditionOf } from "../flow/loops";
import { nameOfAccess } from "../syntax/access";
import { isAccess, isLogicalOperator, unwrap } from "../syntax/nodes";
import type { AnalyzedFunction, Loop } from "./analyzed-function";
import { holds, isSafe } from "./verdict";
import { type Reach, reachThrough, type Verdicts } from "./verdicts";

/** The condition of a loop that, once it repeats, is proved never to end. A constant one is deliberate. */
export function endlessConditionOf(verdicts: Verdicts, loop: Loop): ts.Expression | undefined {
  const { fn } = verdicts;
  const condition = conditionOf(loop.node);
  const extent = condition && fn.flow.extents.get(condition);
  if (!condition || !extent || isConstant(fn, condition) || repeatsOnRequest(fn, loop, condition)) return undefined;
  const isTest = (block: number): boolean => fn.flow.blocks[block].steps.some(({ index }) => holds(extent, index));
  if (!loop.natural.exits.every(({ from, to }) => isTest(from) && fn.flow.blocks[from].handler !== to))
    return undefined;
  const verdict = verdicts.invarianceOf(condition, loop);
  if (verdict.kind === "blocked" || !isSafe(verdict)) return undefined;
  return fn.stepsIn(loop.extent).some((step) => mayLeave(fn, step)) ? undefined : condition;
}

/** "Once, or for ever": the condition is an option that nothing assigns, and the loop waits or always runs once. */
function repeatsOnRequest(fn: AnalyzedFunction, loop: Loop, condition: ts.Expression): boolean {
  const { variables } = fn.project;
  const isOption = (expression: ts.Expression): boolean => {
    const node = unwrap(expression);
    if (ts.isPrefixUnaryExpression(node)) return isOption(node.operand);
    if (ts.isBinaryExpression(node)) {
      const isChoice = ts.isStringLiteralLike(node.right) || /^(true|false)$/.test(node.right.getText());
      return isOption(node.left) && (isChoice || (isLogicalOperator(node.operatorToken.kind) && isOption(node.right)));
    }
    if (isAccess(node))
      return nameOfAccess(node) !== "length" && nameOfAccess(node) !== "size" && isOption(node.expression);
    if (!ts.isIdentifier(node)) return node.kind === ts.SyntaxKind.ThisKeyword;
    const variable = variables.of(node);
    const isLet = !!variable.declaration && !!(ts.getCombinedNodeFlags(variable.declaration) & ts.NodeFlags.Let);
    return variables.isConstant(variable) && !isLet;
  };
  const waits = (): boolean => fn.stepsIn(loop.extent).some(({ node }) => ts.isAwaitExpression(node));
  return isOption(condition) && (ts.isDoStatement(loop.node) || waits());
}

/** Any call may throw. This asks for one that is seen to, or is declared never to return. */
function mayLeave({ project }: AnalyzedFunction, { kind, node }: Step): boolean {
  if (ts.isYieldExpression(node)) return true;
  if (kind !== "evaluate" || !ts.isCallExpression(node)) return false;
  const { routines } = project.callees.of(node.expression);
  return project.types.isNever(node) || routines.some((routine) => project.throwing.throwsIn(routine));
}

/** The loops in which a branch goes the same way on every pass. */
export function reachOfBranch(verdicts: Verdicts, condition: ts.Expression): Reach | undefined {
  const step = verdicts.fn.lastStepOf(condition);
  if (!step || isConstant(verdicts.fn, condition)) return undefined;
  const reach = reachThrough(verdicts.fn.loopsAround(step), (loop) => verdicts.invarianceOf(condition, loop));
  return reach.kind === "reach" && reach.levels.length > 0 ? reach : undefined;
}

function isConstant({ project }: AnalyzedFunction, condition: ts.Expression): boolean {
  return constantTruthOf(project.variables.trace(condition)) !== undefined;
}
