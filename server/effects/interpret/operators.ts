import ts from "typescript";
import { property } from "../../models/fields";
import { isLogicalAssignmentOperator, isLogicalOperator } from "../../syntax/nodes";
import { PRIMITIVE, unionOf, type Value } from "../abstract-objects";
import { runTargets } from "./calls";
import type { Machine, Operand } from "./machine";
import { readKeys } from "./properties";
import { coerce, forEachType } from "./protocols";

export function evaluateBinary(machine: Machine, node: ts.BinaryExpression): Value {
  const [left, right] = [machine.operand(node.left), machine.operand(node.right)];
  const operator = node.operatorToken.kind;
  if (isLogicalOperator(operator) || isLogicalAssignmentOperator(operator)) {
    // An object is truthy, so `&&` never gives its left side.
    const isAnd = operator === ts.SyntaxKind.AmpersandAmpersandToken;
    return isAnd ? right.value : unionOf([left.value, right.value]);
  }
  switch (operator) {
    case ts.SyntaxKind.CommaToken:
    case ts.SyntaxKind.EqualsToken:
      return right.value;
    case ts.SyntaxKind.EqualsEqualsToken:
    case ts.SyntaxKind.ExclamationEqualsToken:
      if (!isNullish(machine, left) && !isNullish(machine, right))
        for (const side of [left, right]) coerce(machine, side);
      compare(machine, left, right);
      break;
    case ts.SyntaxKind.EqualsEqualsEqualsToken:
    case ts.SyntaxKind.ExclamationEqualsEqualsToken:
      compare(machine, left, right);
      break;
    case ts.SyntaxKind.InKeyword:
      coerce(machine, left);
      readKeys(machine, right);
      break;
    case ts.SyntaxKind.InstanceOfKeyword:
      machine.read(left.value, property("__proto__"));
      forEachType(machine, right, (kind, type) => {
        if (kind === "any") machine.doubt("accessor", left.value);
        const test = machine.project.members.methodsOf(type, "@hasInstance");
        runTargets(machine, test, { receiver: right, args: [left] }, "call");
      });
      break;
    default:
      coerce(machine, left);
      coerce(machine, right);
  }
  return PRIMITIVE;
}

function compare(machine: Machine, left: Operand, right: Operand): void {
  if (left.value.size > 0 && right.value.size > 0) machine.identify(unionOf([left.value, right.value]), "compared");
}

function isNullish(machine: Machine, operand: Operand): boolean {
  return operand.value.size === 0 && machine.project.types.kindsOf(operand.type()).join() === "nullish";
}
