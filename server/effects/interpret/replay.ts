import ts from "typescript";
import { namesIn } from "../../flow/names";
import { isAsync, isGenerator, type Routine, thisOwnerOf } from "../../flow/routines";
import { remember } from "../../graph/collections";
import type { Effect } from "../effect";
import { LAST_INDEX } from "../fields";
import { PRIMITIVE, type Root, unionOf, type Value } from "../origins";
import { without } from "../regexes";
import type { Ref, Refs } from "../summary";
import { callOperand, inputsOf, type Invocation } from "./calls";
import type { Machine } from "./machine";

/** Does at this step what the summary of `routine` says, and gives the result. */
export function replay(machine: Machine, routine: Routine, invocation: Invocation): Value {
  const summary = machine.project.summaries.of(routine);
  machine.consulted.add(routine);
  for (const other of (summary ?? machine.project.summaries.studied(routine))?.consulted ?? [])
    machine.consulted.add(other);
  if (!summary) return machine.runUnknown("call", inputsOf(invocation));

  const values = new Map<Ref, Value>();
  const resolve = (refs: Refs): Value =>
    unionOf(refs.map((ref) => remember(values, ref, () => resolveRef(machine, routine, invocation, ref))));
  for (const { object, field, contents } of summary.links) machine.link(resolve([object]), field, resolve(contents));
  for (const effect of summary.effects) replayEffect(machine, effect, invocation, resolve);
  machine.escape(resolve(summary.leaked));
  if (summary.leaksCode) machine.release(invocation.callee ?? PRIMITIVE, "passed on");

  const result = resolve(summary.result);
  const runsLater = isAsync(routine) || isGenerator(routine);
  if (runsLater) machine.record({ kind: "varies" }, routine);
  if (!runsLater && !namesIn(routine).has("arguments")) return result;
  return unionOf([result, machine.runUnknown("call", unionOf([result, inputsOf(invocation)]))]);
}

function replayEffect(
  machine: Machine,
  effect: Effect<Refs>,
  invocation: Invocation,
  resolve: (refs: Refs) => Value,
): void {
  if (effect.kind === "call parameter") {
    const isKnown = effect.index < (invocation.spreadAt ?? invocation.args.length);
    const callee = isKnown ? invocation.args[effect.index] : machine.untyped(argumentsFrom(invocation, effect.index));
    // Without an argument, the routine either uses a default, which is no longer only the parameter, or does not call.
    if (!isKnown && invocation.spreadAt === undefined) return;
    const args = effect.inputs.map((refs) => machine.untyped(resolve(refs)));
    return machine.release(callOperand(machine, callee, { args }), "passed on");
  }
  if (!("objects" in effect)) return machine.record(effect, effect.at);

  let objects = resolve(effect.objects);
  if (effect.kind === "write variable") machine.scope.assign(effect.variable, objects);
  if (effect.kind === "write" && effect.field === LAST_INDEX) {
    objects = without(["stateless regex"], objects);
  }
  machine.record({ ...effect, objects }, effect.at);
}

function resolveRef(machine: Machine, routine: Routine, invocation: Invocation, ref: Ref): Value {
  if (ref === "result" || ref === "part" || ref === "foreign") return new Set([machine.site(ref)]);
  if (typeof ref === "string") return machine.createOfNature(ref);
  const start = resolveRoot(machine, routine, invocation, ref.root);
  const value = ref.keys.reduce((objects, key) => machine.peek(objects, key), start);
  return ref.isBelow ? machine.below(value) : value;
}

function resolveRoot(machine: Machine, routine: Routine, invocation: Invocation, root: Root): Value {
  const unknown = new Set([machine.heap.unknown]);
  const receiver = invocation.receiver?.value ?? PRIMITIVE;
  switch (root.kind) {
    case "parameter":
      return root.node.dotDotDotToken || root.index >= (invocation.spreadAt ?? Infinity)
        ? argumentsFrom(invocation, root.index)
        : (invocation.args.at(root.index)?.value ?? PRIMITIVE);
    case "variable":
      return machine.scope.valueOf(root.variable);
    case "unknown":
      return unknown;
    case "this":
      if (!ts.isArrowFunction(routine)) return receiver.size > 0 ? receiver : unknown;
      // An arrow function in a field is nearly always called on the instance that made it.
      if (ts.isPropertyDeclaration(thisOwnerOf(routine))) return unionOf([receiver, machine.scope.thisAt(routine)]);
      return unionOf([machine.scope.thisAt(routine), invocation.receiver ? receiver : PRIMITIVE]);
  }
}

function argumentsFrom({ args, spreadAt = Infinity }: Invocation, index: number): Value {
  return unionOf(args.slice(Math.min(index, spreadAt)).map(({ value }) => value));
}
