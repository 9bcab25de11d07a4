// Calls a function, and compares what happens with what its row says.
import { Hash } from "node:crypto";
import { mock } from "node:test";
import { inspect } from "node:util";
import { closureOf } from "../../server/graph/traversal";
import type { Builtin } from "../../server/models/builtins/table";
import type { Call } from "./samples";

export function faultsOf(builtin: Builtin, sampleOf: (builtin: Builtin) => Call | undefined): string[] {
  const [call, again] = [sampleOf(builtin), sampleOf(builtin)];
  if (!call || !again) return [];
  const { row } = builtin;
  const inputs = objectsIn([call.receiver, ...call.args]);
  const before = stateOf(call);
  const result = call.run();
  const after = stateOf(call);

  const writes = /write|use up/.test(row.self ?? "");
  const changesArgument = row.args?.includes("changed");
  // Objects that never change may share their insides.
  const isImmutable = /^(Dayjs|DateTime|Duration|Schema)$/.test(row.instanceOf ?? "");
  const isFresh = !isImmutable && row.gives && !/^(this|item|existing|foreign)$/.test(row.gives);
  const isOwn = !isImmutable && (row.of === "primitives" || row.of === "copies");
  const checks: [fault: string, isTrue: unknown][] = [
    ["changes its receiver", !writes && !row.output && row.varies !== true && before.receiver !== after.receiver],
    ["leaves its receiver alone", /write/.test(row.self ?? "") && before.receiver === after.receiver],
    ["changes an argument", !changesArgument && before.args !== after.args],
    ["leaves its argument alone", changesArgument && !builtin.name.startsWith("Object.") && before.args === after.args],
    ["gives an object", !row.gives && !changesArgument && isObject(result)],
    ["does not give its receiver", row.gives === "this" && result !== (call.receiver ?? call.args[0])],
    ["gives what is no item", row.gives === "item" && isObject(result) && !inputs.has(result)],
    ["is not fresh", isFresh && (!isObject(result) || inputs.has(result) || (!writes && result === call.run()))],
    [
      "has memory of its own",
      row.gives === "view" && (result as Uint8Array).buffer !== (call.receiver as Uint8Array).buffer,
    ],
    ["varies", row.varies !== true && !row.output && show(result) !== show(aYearLater(again.run))],
    ["shares parts of its input", isOwn && [...objectsIn([result])].some((part) => inputs.has(part))],
  ];
  return checks.filter(([, isTrue]) => isTrue).map(([fault]) => `${builtin.name} ${fault}`);
}

function aYearLater(run: () => unknown): unknown {
  mock.timers.enable({ apis: ["Date"], now: Date.now() + 400 * 864e5 });
  try {
    return run();
  } finally {
    mock.timers.reset();
  }
}

function stateOf({ receiver, args }: Call) {
  return { receiver: show(receiver), args: show(args) };
}

function show(value: unknown): string {
  if (value instanceof Hash) return digestOf(value);
  // A zod schema fills caches of its own as it is used.
  if ([value].flat(2).some((part) => isObject(part) && "_zod" in part)) return JSON.stringify(value);
  return inspect(value, { depth: 6, showHidden: false });
}

function digestOf(hash: Hash): string {
  try {
    return hash.copy().digest("hex");
  } catch {
    return "finished";
  }
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function objectsIn(values: unknown[]): Set<object> {
  const partsOf = (value: object) =>
    value instanceof Map ? [...value].flat() : value instanceof Set ? [...value] : Object.values(value);
  return closureOf(values.filter(isObject), (value) => partsOf(value).filter(isObject));
}
