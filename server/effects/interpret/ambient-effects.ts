// State that no variable or object of the program stands for: the time zone, the last match, and other threads.
import ts from "typescript";
import { HAZARDS } from "../../index/hazards";
import { useOf } from "../../models/builtins/row";
import { FIELDS } from "../../models/fields";
import { isAssigned, nameOfAccess, nameOfConstant, nameOfKey } from "../../syntax/access";
import { findAll, isAccess, isMethodCall } from "../../syntax/nodes";
import { routineAround } from "../../syntax/routines";
import type { AbstractObject } from "../abstract-objects";
import type { Effect } from "../effect";
import type { Project } from "../project";
import type { Machine, Operand } from "./machine";

/** For the present step, once the heap has stopped growing. */
export function addAmbientEffects(machine: Machine): void {
  const { project, step } = machine;
  if (step.kind !== "evaluate" && step.kind !== "store" && step.kind !== "advance" && step.kind !== "write") return;
  const effects = machine.effects[step.index];
  if (project.directory.has(HAZARDS.sharedMemory, "hazards") && effects.some((it) => readsSharedMemory(machine, it)))
    machine.record({ kind: "opaque", cause: "host" });
  if (maySetTimeZone(step.node)) machine.record({ kind: "opaque", cause: "unsupported" });
  if (ts.isCallExpression(step.node) && isLastMatchRead(project, step.node) && mayMatch(project, step.node))
    machine.record({ kind: "varies" });
}

function readsSharedMemory({ isForSummary }: Machine, effect: Effect): boolean {
  const mayBeShared = (obj: AbstractObject): boolean =>
    obj.kind === "path"
      ? !isForSummary
      : obj.role === "foreign" ||
        (ts.isNewExpression(obj.node) && obj.node.expression.getText() === "SharedArrayBuffer");
  return effect.kind === "read" && effect.field === FIELDS.bytes && [...effect.objects].some(mayBeShared);
}

/** Every date and every formatter depends on `process.env.TZ`. */
function maySetTimeZone(node: ts.Node): boolean {
  const isEnvironment = (object: ts.Expression): boolean => /(^|\.)env$/.test(object.getText());
  if (ts.isDeleteExpression(node)) return maySetTimeZone(node.expression);
  if (isAccess(node)) {
    const name = nameOfAccess(node);
    return (
      (name === "TZ" || name === undefined) && isAssigned(node) && (name === "TZ" || isEnvironment(node.expression))
    );
  }
  if (!ts.isCallExpression(node) || node.arguments.length < 2) return false;
  const [first, ...others] = node.arguments;
  const namesZone = (argument: ts.Expression): boolean =>
    ts.isObjectLiteralExpression(argument)
      ? argument.properties.some(({ name }) => name && nameOfKey(name) === "TZ")
      : nameOfConstant(argument) === "TZ";
  return namesZone(first) || (isMethodCall(node, "assign") && isEnvironment(first)) || others.some(namesZone);
}

/** `RegExp.$1` and its like tell which match came last. A function that matches for itself needs none from another file. */
function isLastMatchRead({ directory, dependencies }: Project, place: ts.Node): boolean {
  return directory.find(HAZARDS.lastMatch, "hazards").some((reader) => {
    const routine = routineAround(reader);
    dependencies.add(routine);
    const isOwnMatch = ({ end, expression }: ts.CallExpression): boolean =>
      end <= reader.pos && isAccess(expression) && /^(test|exec|match|replace)$/.test(nameOfAccess(expression) ?? "");
    return reader.getSourceFile() === place.getSourceFile() || !findAll(routine, ts.isCallExpression).some(isOwnMatch);
  });
}

function mayMatch({ callees, types }: Project, call: ts.CallExpression): boolean {
  const [pattern] = call.arguments;
  return callees.of(call.expression).builtins.some(({ row, name }) => {
    // These three make a regular expression of a string.
    if (row.self === "match" || /^String#(match|matchAll|search)$/.test(name)) return true;
    return !!pattern && useOf(row, 0).endsWith("pattern") && !types.isPrimitive(types.of(pattern));
  });
}

/** A `Buffer` passes for a `Uint8Array`, and its `slice` is a view of the same memory. */
export function maySliceBuffer({ project }: Machine, name: string, receiver: Operand): boolean {
  if (name !== "TypedArray#slice" || !project.directory.has(HAZARDS.buffer, "hazards")) return false;
  const isMadeHere = (obj: AbstractObject): boolean =>
    obj.kind === "site" && obj.role !== "foreign" && ts.isNewExpression(obj.node);
  const isOfBytes = ({ symbol }: ts.Type): boolean => /^(Uint8Array|Buffer)$/.test(symbol?.name);
  return ![...receiver.value].every(isMadeHere) && project.types.alternativesOf(receiver.type()).some(isOfBytes);
}
