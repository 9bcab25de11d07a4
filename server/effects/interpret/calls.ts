import ts from "typescript";
import type { Callee } from "../../calls/callees";
import type { Targets } from "../../calls/members";
import { FIELDS, property } from "../../models/fields";
import { isRune } from "../../models/frameworks";
import { nameOfKey } from "../../syntax/access";
import { isAccess, unwrap } from "../../syntax/nodes";
import { type Routine, thisOwnerOf } from "../../syntax/routines";
import { type AbstractObject, isRoot, PRIMITIVE, unionOf, type Value } from "../abstract-objects";
import type { OpaqueCause } from "../effect";
import { maySliceBuffer } from "./ambient-effects";
import { callBuiltin } from "./builtin-calls";
import type { Machine, Operand } from "./machine";
import { byType, elementsOf, iterate } from "./protocols";
import { replay } from "./replay";

export interface Invocation {
  readonly receiver?: Operand;
  readonly args: readonly Operand[];
  /** The position of the first spread argument. From there on, any argument may go to any parameter. */
  readonly spreadAt?: number;
  /** The function itself, if it may be a closure. */
  readonly callee?: Value;
}

export function evaluateCall(machine: Machine, node: ts.CallExpression): Value {
  const target = unwrap(node.expression);
  const invocation = invocationOf(machine, node);
  if (target.kind === ts.SyntaxKind.SuperKeyword) {
    const { parent } = thisOwnerOf(node);
    const instance = machine.scope.thisAt(node);
    return ts.isClassLike(parent) ? initialise(machine, parent, instance, invocation, "from super") : instance;
  }
  const isEval = ts.isIdentifier(target) && target.text === "eval";
  if (isEval) return machine.runUnknown("unsupported", inputsOf(invocation));
  // A rune declares something each time that it runs, and its compiler allows it only where it stands.
  if (isRune(target)) machine.record({ kind: "varies" });
  const borrowed = machine.project.callees.borrowedBy(node);
  if (!borrowed) return callOperand(machine, machine.operand(target), invocation);
  const [receiver, ...args] = invocation.args;
  const passed = borrowed.isSpread && args.length > 0 ? { args: [spread(machine, args[0])], spreadAt: 0 } : { args };
  return callDeclared(machine, borrowed.callee, { ...passed, receiver, callee: machine.valueOf(borrowed.node) });
}

/** The elements of the list that `apply` takes. */
function spread(machine: Machine, list: Operand): Operand {
  machine.record({ kind: "work", payoff: "high" });
  const value = byType(machine, list, (kind, type) => {
    if (kind !== "Array") machine.doubt("accessor", list.value);
    return elementsOf(machine, machine.load(list.value, kind === "Array" ? FIELDS.elements : FIELDS.anything), type)
      .value;
  });
  return machine.untyped(value);
}

function callDeclared(machine: Machine, callee: Callee, invocation: Invocation): Value {
  if (callee.isGuess) machine.doubt("guess", inputsOf(invocation));
  const results = callee.builtins.map((builtin) => callBuiltin(machine, builtin, invocation));
  const { receiver } = invocation;
  if (receiver && callee.builtins.some(({ name }) => maySliceBuffer(machine, name, receiver)))
    results.push(receiver.value);
  return unionOf([...results, runTargets(machine, callee, invocation, "call")]);
}

export function invocationOf(machine: Machine, node: ts.CallExpression | ts.NewExpression): Invocation {
  const { types } = machine.project;
  const target = unwrap(node.expression);
  const written: readonly ts.Expression[] = node.arguments ?? [];
  const args = written.map((argument): Operand => {
    if (!ts.isSpreadElement(argument)) return machine.operand(argument);
    machine.record({ kind: "work", payoff: "high" });
    return { value: iterate(machine, machine.operand(argument.expression)), type: () => types.of(argument) };
  });
  const spreadAt = written.findIndex(ts.isSpreadElement);
  return {
    args,
    ...(spreadAt >= 0 && { spreadAt }),
    ...(isAccess(target) && ts.isCallExpression(node) && { receiver: machine.operand(target.expression) }),
  };
}

/** Calls what declarations say that `callee` is, or else what has flowed into it. */
export function callOperand(machine: Machine, callee: Operand, given: Invocation): Value {
  const invocation = { ...given, callee: callee.value };
  const declared = callee.node && machine.project.callees.of(callee.node);
  if (declared && declared.builtins.length + declared.routines.length > 0)
    return callDeclared(machine, declared, invocation);

  const abstractObjects = [...callee.value];
  const [first] = abstractObjects;
  const isParameter = abstractObjects.length === 1 && first.kind === "path" && isRoot(first);
  if (machine.isForSummary && isParameter && first.root.kind === "parameter" && isPlainCall(given, first.root.node)) {
    const inputs = given.args.map(({ value }) => value);
    machine.record({ kind: "call parameter", index: first.root.index, inputs });
    machine.heap.escape(unionOf(inputs), machine.step.index);
    return new Set([machine.site("foreign")]);
  }
  const routines = abstractObjects.flatMap((obj) => codeOf(machine, obj) ?? []);
  const isOpen = routines.length < Math.max(abstractObjects.length, 1);
  return runTargets(machine, { routines, isOpen }, invocation, "call");
}

function codeOf({ project }: Machine, obj: AbstractObject): Routine | undefined {
  if (obj.kind === "site") return obj.code;
  return isRoot(obj) && obj.root.kind === "variable" ? project.members.functionHeldBy(obj.root.variable) : undefined;
}

function isPlainCall({ receiver, spreadAt }: Invocation, parameter: ts.ParameterDeclaration): boolean {
  return !receiver && spreadAt === undefined && !parameter.dotDotDotToken;
}

export function runTargets(machine: Machine, targets: Targets, invocation: Invocation, cause: OpaqueCause): Value {
  const results = targets.routines.map((routine) => replay(machine, routine, invocation));
  if (!targets.isOpen) return unionOf(results);
  if (cause !== "accessor" && cause !== "coercion")
    return unionOf([...results, machine.runUnknown(cause, inputsOf(invocation))]);
  machine.doubt(cause, inputsOf(invocation));
  return unionOf([...results, new Set([machine.heap.unknown])]);
}

export function inputsOf({ receiver, args, callee }: Invocation): Value {
  return unionOf([receiver?.value ?? PRIMITIVE, callee ?? PRIMITIVE, ...args.map(({ value }) => value)]);
}

export function evaluateNew(machine: Machine, node: ts.NewExpression): Value {
  const { callees } = machine.project;
  const invocation = invocationOf(machine, node);
  const builtin = callees.builtinConstructedBy(node.expression);
  if (builtin) return callBuiltin(machine, builtin, invocation);
  const declaration = callees.classIn(node.expression);
  if (declaration) return initialise(machine, declaration, new Set([machine.site("result")]), invocation, "from new");
  return machine.runUnknown("call", inputsOf({ ...invocation, callee: machine.valueOf(node.expression) }));
}

/** Runs the constructors and field initializers of a class and its bases. `super(…)` leaves out the class's own constructor. */
function initialise(
  machine: Machine,
  start: ts.ClassLikeDeclaration,
  instance: Value,
  given: Invocation,
  from: "from new" | "from super",
): Value {
  const invocation = { ...given, receiver: machine.untyped(instance) };
  const results = [instance];
  const chain = new Set([start]);
  for (const declaration of chain) {
    const { base, constructor, fields, hasDecorators } = machine.project.members.constructionOf(declaration);
    if (hasDecorators) results.push(machine.runUnknown("call", inputsOf(invocation)));
    if (constructor && (declaration !== start || from === "from new")) {
      const returned = replay(machine, constructor, invocation);
      // What a base's constructor returns becomes the `this` of its subclass, and gets that one's fields.
      results.push(declaration === start || returned.size === 0 ? returned : machine.runUnknown("call", returned));
      if (base) break;
    }
    initialiseFields(machine, fields, instance);
    const next = base && machine.project.callees.classIn(base);
    if (next) chain.add(next);
    else if (base) results.push(machine.runUnknown("call", inputsOf(invocation)));
  }
  return unionOf(results);
}

function initialiseFields(machine: Machine, fields: readonly ts.PropertyDeclaration[], instance: Value): void {
  for (const field of fields) {
    const name = nameOfKey(field.name);
    const value = replay(machine, field, { receiver: machine.untyped(instance), args: [] });
    machine.link(instance, name === undefined ? FIELDS.named : property(name), value);
  }
}
