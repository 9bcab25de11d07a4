// A nest that throws halfway has done other passes by then if their order is changed.
import ts from "typescript";
import type { Step } from "../flow/flow-graph";
import { nameOfAccess } from "../syntax/access";
import { encloses, isAccess, isIncrement } from "../syntax/nodes";
import { operandsOf } from "../syntax/operands";
import type { Kind } from "../types/types";
import { isInBounds } from "./comparisons";
import type { IterationSpace } from "./iteration-space";
import { allOf, assuming, type Legality, obstacle, SAFE } from "./legality";
import { argumentsOfMath } from "./magnitudes";

const PRESENT: readonly Kind[] = ["Array", "TypedArray", "object", "number", "string", "boolean"];

/** Arithmetic on a missing element gives NaN. Reading from a missing row throws, so the row must be there. */
export function completesNormally(space: IterationSpace, step: Step): Legality {
  const { project } = space.fn;
  const { throwing, types, members, callees } = project;
  const { node } = step;
  if (!throwing.mayFail(step)) return SAFE;
  if (isAccess(node) && !members.isGetter(node.expression, nameOfAccess(node)))
    return presenceOf(space, node.expression);

  const isScalar = (operand: ts.Expression): boolean =>
    types.kindsOf(types.of(operand)).every((kind) => /^(number|string|boolean|nullish|any)$/.test(kind));
  if (
    step.kind === "evaluate" &&
    (argumentsOfMath(project, node, /./) ?? operandsOfOperator(step.node))?.every(isScalar)
  )
    return SAFE;
  if (ts.isCallExpression(node) && !node.arguments.some(ts.isSpreadElement)) {
    const callee = callees.of(node.expression);
    if (callee.builtins.length === 0 && !throwing.mayFailToRun(callee))
      return allOf([node.expression, ...node.arguments].map((operand) => presenceOf(space, operand)));
  }
  return obstacle("may throw", node);
}

function operandsOfOperator(node: ts.Expression): readonly ts.Expression[] | undefined {
  if (ts.isPrefixUnaryExpression(node) || isIncrement(node) || ts.isTemplateExpression(node)) return operandsOf(node);
  return ts.isBinaryExpression(node) && !/^in/.test(node.operatorToken.getText()) ? [node.left, node.right] : undefined;
}

function presenceOf(space: IterationSpace, operand: ts.Expression): Legality {
  const { trust, variables } = space.fn.project;
  if (!trust.kindsOf(operand).some((kind) => kind === "any" || kind === "nullish")) return SAFE;
  const node = variables.trace(operand);
  const isElement = ts.isElementAccessExpression(node) && trust.holdsOnly(node.expression, PRESENT);
  const proof = isElement && encloses(space.loop.node, node) && isInBounds(space, node);
  return proof ? assuming(...proof.premises) : assuming({ kind: "is present", at: operand });
}
