import ts from "typescript";
import { isDecorated } from "../../calls/members";
import { FIELDS, property } from "../../models/fields";
import { nameOfKey } from "../../syntax/access";
import { namesItself } from "../../syntax/names";
import { isAccess, isCallee, isFunctionLiteral, isIncrement, unwrap, withWrappers } from "../../syntax/nodes";
import { computedKeyOf, operandsOf } from "../../syntax/operands";
import type { Routine } from "../../syntax/routines";
import { PRIMITIVE, unionOf, type Value } from "../abstract-objects";
import { createRegex } from "./builtin-calls";
import { callOperand, evaluateCall, evaluateNew } from "./calls";
import { createElement } from "./jsx";
import type { Machine } from "./machine";
import { evaluateBinary } from "./operators";
import { deleteProperty, getProperty, keyOf } from "./properties";
import { coerce, copyProperties, iterate } from "./protocols";

/** Records what `node` does once its operands are evaluated, and gives its value. */
export function evaluate(machine: Machine, node: ts.Expression): Value {
  if (isAccess(node)) return machine.asTypeOf(node, evaluateAccess(machine, node));
  if (ts.isCallExpression(node)) return machine.asTypeOf(node, evaluateCall(machine, node));
  if (ts.isBinaryExpression(node)) return evaluateBinary(machine, node);
  if (ts.isNewExpression(node)) return evaluateNew(machine, node);
  if (ts.isConditionalExpression(node)) return valuesOf(machine, [node.whenTrue, node.whenFalse]);
  if (ts.isArrayLiteralExpression(node)) return evaluateArray(machine, node);
  if (ts.isObjectLiteralExpression(node)) return evaluateObject(machine, node);
  if (ts.isRegularExpressionLiteral(node)) return createRegex(machine, node);
  if (isFunctionLiteral(node)) return createClosure(machine, node);
  if (ts.isClassExpression(node)) return createClass(machine, node);
  if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) {
    return machine.scope.thisAt(node);
  }
  if (ts.isMetaProperty(node)) return new Set([machine.heap.unknown]);
  if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) {
    return machine.asTypeOf(node, machine.runUnknown("pause", valuesOf(machine, operandsOf(node))));
  }
  if (ts.isTaggedTemplateExpression(node)) {
    const tag = unwrap(node.tag);
    const spans = ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
    // Each template in the source has its own array of strings, so equal text does not make an equal call.
    machine.record({ kind: "varies" });
    const strings = machine.untyped(new Set([machine.heap.unknown]));
    const args = [strings, ...spans.map(({ expression }) => machine.operand(expression))];
    const receiver = isAccess(tag) ? machine.operand(tag.expression) : undefined;
    return machine.asTypeOf(node, callOperand(machine, machine.operand(tag), { args, receiver }));
  }
  if (ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node))
    return createElement(machine, node);
  evaluatePrimitive(machine, node);
  return PRIMITIVE;
}

function evaluatePrimitive(machine: Machine, node: ts.Expression): void {
  if (ts.isTemplateExpression(node)) {
    for (const operand of operandsOf(node)) coerce(machine, machine.operand(operand));
    machine.record({ kind: "work", payoff: "medium" });
  } else if (ts.isDeleteExpression(node)) {
    const target = unwrap(node.expression);
    if (isAccess(target)) deleteProperty(machine, machine.operand(target.expression), keyOf(target));
    else machine.runUnknown("unsupported", PRIMITIVE);
  } else if (isIncrement(node)) {
    coerce(machine, machine.operand(node.operand));
  } else if (ts.isPrefixUnaryExpression(node) && node.operator !== ts.SyntaxKind.ExclamationToken) {
    coerce(machine, machine.operand(node.operand));
  }
}

export function valuesOf(machine: Machine, nodes: readonly ts.Expression[]): Value {
  return unionOf(nodes.map((node) => machine.valueOf(node)));
}

function evaluateAccess(machine: Machine, node: ts.AccessExpression): Value {
  const { variables, callees } = machine.project;
  const variable = variables.namedBy(node);
  if (variable) {
    machine.record({ kind: "read variable", variable });
    return machine.scope.valueOf(variable);
  }
  if (callees.isPartOfBorrowedBuiltin(node) || callees.isLibraryNamespace(node)) return PRIMITIVE;
  if (ts.isNewExpression(node.parent) && node.parent.expression === node && callees.builtinConstructedBy(node))
    return PRIMITIVE;
  if (isCallee(withWrappers(node))) {
    const { builtins, routines, isOpen } = callees.of(node);
    if (builtins.length > 0 && routines.length === 0 && !isOpen) return PRIMITIVE;
  }
  return getProperty(machine, machine.operand(node.expression), keyOf(node));
}

function evaluateArray(machine: Machine, node: ts.ArrayLiteralExpression): Value {
  const elements = node.elements.map((element) => {
    if (!ts.isSpreadElement(element)) return machine.valueOf(element);
    machine.record({ kind: "work", payoff: "high" });
    return iterate(machine, machine.operand(element.expression));
  });
  return machine.create(FIELDS.elements, unionOf(elements));
}

function evaluateObject(machine: Machine, node: ts.ObjectLiteralExpression): Value {
  const object = machine.create(FIELDS.named, PRIMITIVE);
  let inherited = PRIMITIVE;
  for (const member of node.properties) {
    if (ts.isSpreadAssignment(member)) {
      machine.record({
        kind: "work",
        payoff: machine.project.types.hasFixedSize(member.expression) ? "medium" : "high",
      });
      machine.link(object, FIELDS.anything, copyProperties(machine, machine.operand(member.expression)));
      continue;
    }
    if (ts.isComputedPropertyName(member.name)) coerce(machine, machine.operand(member.name.expression));
    const name = nameOfKey(member.name);
    const field = name === undefined ? FIELDS.named : property(name);
    if (ts.isShorthandPropertyAssignment(member)) machine.link(object, field, machine.valueOf(member.name));
    else if (!ts.isPropertyAssignment(member)) machine.link(object, field, createMethod(machine, member));
    else if (name === "__proto__")
      inherited = machine.runUnknown("unsupported", unionOf([object, machine.valueOf(member.initializer)]));
    else machine.link(object, field, machine.valueOf(member.initializer));
  }
  return unionOf([object, inherited]);
}

export function createClosure(machine: Machine, code: Routine): Value {
  const site = machine.site("result", String(code.pos));
  site.code = code;
  const closure = new Set([site]);
  machine.link(closure, FIELDS.captures, machine.scope.valuesCapturedBy(code));
  // Its own name is a variable that no step assigns.
  if (namesItself(code)) machine.escape(closure);
  return closure;
}

/** Members are found through types, and so may run without their object being seen to flow there. */
function createMethod(machine: Machine, code: Routine): Value {
  machine.release(machine.scope.valuesCapturedBy(code), "stored");
  return createClosure(machine, code);
}

export function createClass(machine: Machine, node: ts.ClassLikeDeclaration): Value {
  for (const key of node.members.flatMap(computedKeyOf)) coerce(machine, machine.operand(key));
  const captured = machine.scope.valuesCapturedBy(node);
  const isStatic = (member: ts.ClassElement): boolean =>
    ts.isClassStaticBlockDeclaration(member) ||
    (ts.isPropertyDeclaration(member) && !!(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static));
  if ([node, ...node.members].some(isDecorated) || node.members.some(isStatic)) machine.runUnknown("call", captured);
  else machine.release(captured, "stored");
  machine.record({ kind: "varies" });
  return new Set([machine.site("foreign")]);
}
