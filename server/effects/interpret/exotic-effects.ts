// What the reads and writes of a routine do besides, where their objects are exotic.
import ts from "typescript";
import { ANY_DEPTH, ANY_KEY, type Keys } from "../../calls/places";
import { type Field, FIELDS, LENGTH } from "../../models/fields";
import type { Framework } from "../../models/frameworks";
import { isAccess, unwrap, withWrappers } from "../../syntax/nodes";
import { isDerivedName } from "../../types/variables";
import type { AbstractObject, Value } from "../abstract-objects";
import type { Effect } from "../effect";
import type { Machine } from "./machine";

/** For the present step, once the heap has stopped growing. A summary leaves it to its caller, who knows the arguments. */
export function addExoticEffects(machine: Machine): void {
  const effects = machine.effects[machine.step.index];
  if (machine.project.exoticObjects.frameworks.length === 0 || effects.some(runsUnknownCode)) return;
  const { variables } = machine.project;
  const { kind, node } = machine.step;
  const isDerived = (kind === "read" || kind === "write") && isDerivedName(node, variables);
  let isComputed = isDerived && kind === "read";
  let isTrapped = false;
  let reacts = isDerived && kind === "write" && !ts.isVariableDeclaration(node.parent);
  for (const effect of effects) {
    if (effect.kind === "read variable") isComputed ||= effect.variable.isDerived;
    if (effect.kind !== "read" && effect.kind !== "write") continue;
    const frameworks = frameworksOf(machine, effect.objects);
    if (effect.kind === "write") reacts ||= frameworks.length > 0;
    else isComputed ||= frameworks.length > 0 && mayBeComputed(effect.field);
    isTrapped ||= frameworks.some(({ reads }) => reads === "trapped");
  }
  if (isTrapped) machine.record({ kind: "opaque", cause: "trap" });
  if (reacts) machine.record({ kind: "opaque", cause: "reaction" });
  if (isComputed || isTrapped) machine.read(new Set([machine.heap.unknown]), FIELDS.computed);
}

function runsUnknownCode(effect: Effect): boolean {
  return effect.kind === "opaque" && (effect.cause === "call" || effect.cause === "pause");
}

/** The frameworks' collections hold their elements as data. */
function mayBeComputed(field: Field): boolean {
  return (field.startsWith(".") && field !== LENGTH) || field === FIELDS.named || field === FIELDS.anything;
}

function frameworksOf(machine: Machine, objects: Value): Framework[] {
  return [...objects].flatMap((obj) => frameworksOfObject(machine, obj));
}

function frameworksOfObject(machine: Machine, obj: AbstractObject): readonly Framework[] {
  const { exoticObjects } = machine.project;
  if (obj.kind === "site") {
    // No framework has had the chance to make it its own.
    if (obj.escapesAt === Infinity) return [];
    if (obj.role !== "result") return exoticObjects.at(obj.node, [ANY_DEPTH]);
    const { parent } = ts.isExpression(obj.node) ? withWrappers(obj.node) : obj.node;
    return exoticObjects.at(ts.isVariableDeclaration(parent) ? parent : obj.node);
  }
  const { root } = obj;
  const keys: Keys = [
    ...obj.keys.map((key) => (key.startsWith(".") ? key.slice(1) : ANY_KEY)),
    ...(obj.isBelow ? [ANY_KEY, ANY_DEPTH] : []),
  ];
  if (root.kind === "unknown") {
    const operand = objectNamedBy(machine.step.node);
    return operand && machine.valueOf(operand).has(obj) ? exoticObjects.at(operand) : [];
  }
  if (machine.isForSummary) return [];
  const node =
    root.kind === "this"
      ? firstThisIn(machine)
      : root.kind === "parameter"
        ? root.node
        : (root.variable.declaration ?? useOf(machine, root.variable.name));
  return node ? exoticObjects.at(node, keys) : [];
}

function objectNamedBy(node: ts.Node): ts.Expression | undefined {
  const access = ts.isCallExpression(node) ? unwrap(node.expression) : node;
  return isAccess(access) ? access.expression : undefined;
}

function firstThisIn({ flow, scope }: Machine): ts.Node | undefined {
  const isThis = (node: ts.Node): boolean =>
    node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword;
  return flow.steps.find(({ node }) => isThis(node) && scope.thisAt(node) === scope.thisValue)?.node;
}

function useOf({ flow }: Machine, name: string): ts.Node | undefined {
  return flow.steps.find((step) => step.kind === "read" && step.node.text === name)?.node;
}
