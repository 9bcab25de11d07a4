// The steps that are plain to have no effects, which spares them the interpretation of their routine.
import ts from "typescript";
import type { Step } from "../flow/flow-graph";
import { isAssignmentOperator, isIncrement, isLogicalOperator, unwrap, withWrappers } from "../syntax/nodes";
import type { Types } from "../types/types";
import { isDerivedName } from "../types/variables";
import type { Project } from "./project";

/** Whether it reads a variable, or computes a primitive without looking into any object. It may still throw. */
export function isInert({ kind, node }: Step, { types, variables }: Project): boolean {
  if (kind === "evaluate") return isPlainOperation(node, types);
  if (kind !== "read" || isDerivedName(node, variables)) return false;
  const { parent } = withWrappers(node);
  return !ts.isSwitchStatement(parent) && !ts.isCaseClause(parent) && !ts.isWithStatement(parent);
}

function isPlainOperation(node: ts.Expression, types: Types): boolean {
  const isPrimitive = (operand: ts.Expression): boolean =>
    isSimplePrimitive(unwrap(operand)) || types.isPrimitive(types.of(unwrap(operand)));
  if (ts.isPrefixUnaryExpression(node)) {
    const { operator, operand } = node;
    return operator === ts.SyntaxKind.ExclamationToken || (!isIncrement(node) && isPrimitive(operand));
  }
  if (!ts.isBinaryExpression(node)) return isSimplePrimitive(node);

  const { left, operatorToken, right } = node;
  switch (operatorToken.kind) {
    case ts.SyntaxKind.EqualsEqualsEqualsToken:
    case ts.SyntaxKind.ExclamationEqualsEqualsToken:
      return isSimplePrimitive(unwrap(left)) || isSimplePrimitive(unwrap(right));
    case ts.SyntaxKind.EqualsEqualsToken:
    case ts.SyntaxKind.ExclamationEqualsToken:
    case ts.SyntaxKind.InKeyword:
    case ts.SyntaxKind.InstanceOfKeyword:
    case ts.SyntaxKind.CommaToken:
      return false;
    default: {
      const passesOn = isLogicalOperator(operatorToken.kind) || isAssignmentOperator(operatorToken.kind);
      return !passesOn && isPrimitive(left) && isPrimitive(right);
    }
  }
}

function isSimplePrimitive(node: ts.Expression): boolean {
  switch (node.kind) {
    case ts.SyntaxKind.NumericLiteral:
    case ts.SyntaxKind.BigIntLiteral:
    case ts.SyntaxKind.StringLiteral:
    case ts.SyntaxKind.NoSubstitutionTemplateLiteral:
    case ts.SyntaxKind.TrueKeyword:
    case ts.SyntaxKind.FalseKeyword:
    case ts.SyntaxKind.NullKeyword:
    case ts.SyntaxKind.TypeOfExpression:
      return true;
    default:
      return false;
  }
}
