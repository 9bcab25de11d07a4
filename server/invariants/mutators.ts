// An assumption must be one that a reader would usually grant. That a call leaves alone what it exists to change is not.
import ts from "typescript";
import type { AbstractObject } from "../effects/abstract-objects";
import type { Step } from "../flow/flow-graph";
import type { Field } from "../models/fields";
import { nameOfAccess } from "../syntax/access";
import { isAccess, unwrap, withWrappers } from "../syntax/nodes";
import type { AnalyzedFunction } from "./analyzed-function";

const CHANGES =
  /^_?(add|append|prepend|insert|put|push|pop|shift|unshift|enqueue|dequeue|remove|delete|clear|reset|set|update|mutate|modify|change|merge|assign|extend|fill|populate|sort|shuffle|reverse|swap|splice|pull|register|unregister|toggle|increment|decrement|grow|shrink|drain|consume)(?![a-z])|(Into|InPlace)$/;
const ONLY_READS =
  /^_?(log|debug|info|warn|error|trace|print|write|show|display|render|draw|paint|report|send|post|publish|emit|dispatch|notify|track|save|assert|expect|check|validate|verify|ensure|visit|use|on|callback|cb)(?![a-z])/;

/** Whether the call of unknown code at `step` is handed `operand`, and may well exist to change its `field`. */
export function mayExistToChange(fn: AnalyzedFunction, { node }: Step, operand: AbstractObject, field: Field): boolean {
  if (!ts.isCallExpression(node)) return false;
  const callee = unwrap(node.expression);
  const name = (isAccess(callee) ? nameOfAccess(callee) : ts.isIdentifier(callee) ? callee.text : undefined) ?? "";
  const isOperand = (input: ts.Expression | undefined): boolean => {
    const value = input && fn.facts.valueOf(input);
    return value?.size === 1 && value.has(operand) && operand !== fn.facts.unknown;
  };
  const receiver = isAccess(callee) ? callee.expression : undefined;
  const isFirst = isOperand(node.arguments.at(0));
  // A method of `this` has all of the instance to change, and seldom the one field that is read.
  const isReceiver = isOperand(receiver) && receiver?.kind !== ts.SyntaxKind.ThisKeyword;
  if (CHANGES.test(name)) return isReceiver || isFirst || (!field.startsWith(".") && node.arguments.some(isOperand));
  const { parent } = withWrappers(node);
  const isForEffect = ts.isExpressionStatement(ts.isAwaitExpression(parent) ? parent.parent : parent);
  return isForEffect && (isFirst || isReceiver) && !field.startsWith(".") && !ONLY_READS.test(name);
}
