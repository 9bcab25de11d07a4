import ts from "typescript";
import { remember } from "../../graph/collections";
import { LAST_INDEX } from "../../models/fields";
import { isAsync, isGenerator, type Routine, thisOwnerOf } from "../../syntax/routines";
import { PRIMITIVE, type Root, unionOf, type Value } from "../abstract-objects";
import type { Effect } from "../effect";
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
  for (const { object, field, contents } of summary.links) {
    machine.link(resolve([object]), field, resolve(contents));
    if (typeof object !== "string")
      mention(machine, "stored", resolve(contents.filter((ref) => typeof ref !== "string")));
  }
  for (const effect of summary.effects) replayEffect(machine, effect, invocation, resolve);
  machine.escape(resolve(summary.leaked));
  if (summary.leaksCode) machine.release(invocation.callee ?? PRIMITIVE, "passed on");

  const result = resolve(summary.result);
  const runsLater = isAsync(routine) || isGenerator(routine);
  if (runsLater) machine.add({ kind: "varies", at: routine });
  if (!runsLater && !machine.project.variables.usesArguments(routine)) return result;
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
    const results = callOperand(machine, callee, { args });
    mention(machine, "results of callbacks", results);
    return machine.release(results, "passed on");
  }
  if (!("objects" in effect)) return machine.add(effect);

  let objects = resolve(effect.objects);
  if (effect.kind === "write variable") machine.scope.assign(effect.variable, objects);
  if (effect.kind === "write" && effect.field === LAST_INDEX) {
    objects = without(["stateless regex"], objects);
  }
  machine.add(Object.assign({}, effect, { objects }));
}

function resolveRef(machine: Machine, routine: Routine, invocation: Invocation, ref: Ref): Value {
  if (ref === "result" || ref === "part") return new Set([machine.site(ref)]);
  if (ref === "foreign") return unionOf([new Set([machine.site(ref)]), mentioned(machine, "results of callbacks")]);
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
      return unionOf([unknown, mentioned(machine, "stored")]);
    case "this":
      if (!ts.isArrowFunction(routine)) return receiver.size > 0 ? receiver : unknown;
      // An arrow function in a field is nearly always called on the instance that made it.
      if (ts.isPropertyDeclaration(thisOwnerOf(routine))) return unionOf([receiver, machine.scope.thisAt(routine)]);
      return unionOf([machine.scope.thisAt(routine), invocation.receiver ? receiver : PRIMITIVE]);
  }
}

/** What is unknown to the routine may be well known to its caller: what it has stored, or what a callback gave it. */
type Topic = "stored" | "results of callbacks";

function mention(machine: Machine, topic: Topic, value: Value): void {
  if (value.size > 0) machine.heap.add(machine.noteOf(topic), value);
}

function mentioned(machine: Machine, topic: Topic): Value {
  const value = machine.noteOf(topic);
  return unionOf([value, machine.below(value)]);
}

function argumentsFrom({ args, spreadAt = Infinity }: Invocation, index: number): Value {
  return unionOf(args.slice(Math.min(index, spreadAt)).map(({ value }) => value));
}
