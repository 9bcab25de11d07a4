import ts from "typescript";
import { isRestPart, keyOfPart } from "../../flow/build-patterns";
import type { FlowGraph, Pattern, Source, Step } from "../../flow/flow-graph";
import { FIELDS, property } from "../../models/fields";
import { nameOfKey } from "../../syntax/access";
import { callbackLoopOf } from "../../syntax/callbacks";
import { namesIn } from "../../syntax/names";
import { withWrappers } from "../../syntax/nodes";
import { isAsync } from "../../syntax/routines";
import { PRIMITIVE, unionOf, type Value } from "../abstract-objects";
import type { Project } from "../project";
import { addAmbientEffects } from "./ambient-effects";
import { callbackInputsOf } from "./builtin-calls";
import { gather } from "./builtin-inputs";
import { inputsOf, invocationOf } from "./calls";
import { addExoticEffects } from "./exotic-effects";
import { createClass, createClosure, evaluate } from "./expressions";
import { Machine, type Operand } from "./machine";
import { getProperty, keyOf, readKeys, setProperty } from "./properties";
import { copyProperties, iterate } from "./protocols";
import { isThisParameter } from "./scope";

/** Runs every step, again and again, until the heap has stopped growing. The effects are those of the last pass. */
export function interpret(project: Project, flow: FlowGraph, isForSummary: boolean): Machine {
  const machine = new Machine(project, flow, isForSummary);
  const reachable = flow.steps.filter(({ block }) => block !== undefined);
  for (let changes = -1; changes !== machine.heap.changes;) {
    changes = machine.heap.changes;
    for (const step of reachable) {
      machine.step = step;
      machine.effects[step.index].length = 0;
      execute(machine, step);
    }
  }
  for (const step of reachable) {
    machine.step = step;
    if (isForSummary) addExoticEffects(machine);
    addAmbientEffects(machine);
  }
  return machine;
}

function execute(machine: Machine, step: Step): void {
  const { scope, project } = machine;
  switch (step.kind) {
    case "read":
      return give(machine, step.node, readVariable(machine, step.node));
    case "evaluate":
      return give(machine, step.node, evaluate(machine, step.node));
    case "write":
      return writeVariable(machine, step.node, operandFrom(machine, step.source).value);
    case "store": {
      const content = operandFrom(machine, step.source);
      const variable = project.variables.namedBy(step.node);
      if (!variable) return setProperty(machine, machine.operand(step.node.expression), keyOf(step.node), content);
      machine.record({ kind: "write variable", variable, objects: content.value });
      return scope.assign(variable, content.value);
    }
    case "destructure":
      return destructure(machine, step.node, step.source);
    case "advance":
      return ts.isCallExpression(step.node) ? advanceCallback(machine, step.node) : advance(machine, step.node);
    case "return": {
      const result = ts.isReturnStatement(step.node) ? step.node.expression : step.node;
      const value = result ? machine.valueOf(result) : PRIMITIVE;
      machine.heap.add(machine.returnedFrom(step.from), value);
      if (isAsync(step.from)) machine.release(value, "returned");
      else if (step.from === machine.flow.routine && !machine.isForSummary) machine.identify(value, "returned");
      return;
    }
    case "wait":
      return void (step.runsOtherCode && machine.runUnknown("pause", PRIMITIVE));
    case "throw":
      return machine.release(machine.valueOf(step.node.expression), "passed on");
    case "declare":
      if (ts.isClassDeclaration(step.node)) machine.setValue(step.node, createClass(machine, step.node));
      if (ts.isExportAssignment(step.node)) machine.release(machine.valueOf(step.node.expression), "stored");
      return;
    case "dispose": {
      const resources = step.node.declarations.map(({ initializer }) => machine.valueOf(initializer ?? step.node));
      return void machine.runUnknown("call", unionOf(resources));
    }
  }
}

function give(machine: Machine, node: ts.Expression, value: Value): void {
  machine.setValue(node, value);
  if (value.size === 0) return;
  const { parent } = withWrappers(node);
  if (ts.isSwitchStatement(parent) || ts.isCaseClause(parent)) machine.identify(value, "compared");
  if (ts.isWithStatement(parent)) machine.runUnknown("unsupported", value);
}

function readVariable(machine: Machine, node: ts.Identifier): Value {
  const { scope, project } = machine;
  const variable = project.variables.of(node);
  if (scope.isLocal(variable)) return scope.valueOf(variable);
  if (node.text === "undefined" && !variable.declaration) return PRIMITIVE;
  if (machine.isForSummary) machine.record({ kind: "read variable", variable });
  const { declaration } = variable;
  const isCode =
    declaration && (ts.isFunctionLike(declaration) || ts.isClassLike(declaration) || ts.isSourceFile(declaration));
  return isCode ? scope.valueOf(variable) : machine.asTypeOf(node, scope.valueOf(variable));
}

function writeVariable(machine: Machine, node: ts.Identifier, value: Value): void {
  const { scope, project } = machine;
  const variable = project.variables.of(node);
  scope.assign(variable, value);
  if (!scope.isLocal(variable)) machine.record({ kind: "write variable", variable, objects: value });
  const { parent } = node;
  if (ts.isParameter(parent) && ts.isParameterPropertyDeclaration(parent, parent.parent)) {
    machine.write(scope.thisValue, property(node.text), value);
  }
}

function operandFrom(machine: Machine, source: Source): Operand {
  switch (source.kind) {
    case "expression":
      return machine.operand(source.node);
    case "default":
      return machine.untyped(unionOf([machine.valueOf(source.node), operandFrom(machine, source.from).value]));
    case "parameter":
      return machine.untyped(argumentOf(machine, source.node));
    case "element":
      return machine.untyped(machine.valueOf(source.node));
    case "part":
      return machine.untyped(partOf(machine, source.node));
    case "declaration":
      return machine.untyped(
        ts.isClassLike(source.node) ? machine.valueOf(source.node) : createClosure(machine, source.node),
      );
    case "exception":
      return machine.untyped(new Set([machine.site("foreign")]));
    case "update":
    case "undefined":
      return machine.untyped(PRIMITIVE);
  }
}

function argumentOf(machine: Machine, node: ts.ParameterDeclaration): Value {
  const value = node.parent === machine.flow.routine ? machine.scope.argumentFor(node) : machine.valueOf(node);
  if (node.dotDotDotToken) return machine.create(FIELDS.elements, value);
  return ts.isIdentifier(node.name) ? machine.asTypeOf(node.name, value) : value;
}

/** Leaves with the pattern what its parts take from: the elements of an array, or else the object itself. */
function destructure(machine: Machine, pattern: Pattern, source: Source): void {
  const { value } = operandFrom(machine, source);
  const whole = { value, type: () => typeOfWhole(machine, pattern, source) };
  const isArray = ts.isArrayBindingPattern(pattern) || ts.isArrayLiteralExpression(pattern);
  machine.destructured.set(pattern, isArray ? machine.untyped(iterate(machine, whole)) : whole);
}

function typeOfWhole({ project: { types } }: Machine, pattern: Pattern, source: Source): ts.Type {
  if (source.kind === "expression") return types.of(source.node);
  return ts.isExpression(pattern) ? types.any : types.of(pattern);
}

function partOf(machine: Machine, part: ts.Node): Value {
  const whole = machine.destructured.get(part.parent) ?? machine.untyped(PRIMITIVE);
  const key = keyOfPart(part);
  if (isRestPart(part)) {
    const isArray = ts.isArrayBindingPattern(part.parent) || ts.isArrayLiteralExpression(part.parent);
    return machine.create(FIELDS.anything, isArray ? whole.value : copyProperties(machine, whole));
  }
  const computed = key && ts.isComputedPropertyName(key) ? key.expression : "";
  const value = key ? getProperty(machine, whole, nameOfKey(key) ?? computed) : whole.value;
  return ts.isBindingElement(part) && ts.isIdentifier(part.name) ? machine.asTypeOf(part.name, value) : value;
}

function advance(machine: Machine, loop: ts.ForOfStatement | ts.ForInStatement): void {
  const collection = machine.operand(loop.expression);
  if (ts.isForInStatement(loop)) return void readKeys(machine, collection);
  const elements = iterate(machine, collection);
  machine.setValue(loop, loop.awaitModifier ? machine.runUnknown("pause", elements) : elements);
}

function advanceCallback(machine: Machine, call: ts.CallExpression): void {
  const body = callbackLoopOf(call)?.body;
  if (!body) return;
  const { builtins, isGuess } = machine.project.callees.of(call.expression);
  const invocation = invocationOf(machine, call);
  if (isGuess) machine.doubt("guess", inputsOf(invocation));
  // Anything may run between two calls of a lazy iterator's callback.
  const isLazy = builtins.some(({ row }) => row.gives === "lazy iterator");
  if (isLazy) machine.runUnknown("pause", PRIMITIVE);

  const results = machine.returnedFrom(body);
  const lists = builtins.map((builtin) =>
    callbackInputsOf(machine, builtin.row, invocation, gather(machine, builtin, invocation), results),
  );
  if (isLazy || isAsync(body) || namesIn(body).has("arguments")) machine.release(unionOf(lists.flat()), "passed on");
  body.parameters
    .filter((parameter) => !isThisParameter(parameter))
    .forEach((parameter, position) => {
      const end = parameter.dotDotDotToken ? undefined : position + 1;
      machine.setValue(parameter, unionOf(lists.flatMap((inputs) => inputs.slice(position, end))));
    });
}
