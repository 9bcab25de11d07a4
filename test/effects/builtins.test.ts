// Calls each row of the table in Node, and compares what happens with what the row says.
import assert from "node:assert/strict";
import { inspect } from "node:util";
import type { Row } from "../../server/models/builtins/row";
import { type Builtin, BUILTINS } from "../../server/models/builtins/table";
import { closureOf } from "../../server/graph/traversal";
import { type Call, sampleCallOf } from "./samples";

/** Newer than the oldest Node that we run on. They are checked where they exist. */
const RECENT = /^Iterator#(?!next)|\.groupBy$|^Set#(union|intersection|difference|symmetricDifference|is)/;

describe("the table of built-ins", () => {
  it("names only what exists", () => {
    const missing = [...BUILTINS.values()].filter((builtin) => !sampleCallOf(builtin) && !RECENT.test(builtin.name));
    assert.deepEqual(missing, []);
  });

  it("says what each one changes, gives and shares", () => {
    assert.deepEqual([...BUILTINS.values()].flatMap(faultsOf), []);
  });

  const wrongRows: [string, Row, RegExp][] = [
    ["Array#reverse", { gives: "this" }, /changes its receiver/],
    ["Array#slice", { self: "write", gives: "array" }, /leaves its receiver/],
    ["Object.assign", { args: ["keys", "properties"], gives: "record" }, /changes an argument/],
    ["String#split", {}, /gives an object/],
    ["Array#sort", { self: "write", gives: "array" }, /is not fresh/],
    ["Object.values", { args: ["properties"], gives: "array", of: "copies" }, /shares/],
    ["Math#random", {}, /varies/],
  ];
  for (const [name, row, fault] of wrongRows) {
    it(`would be caught out by a wrong row for ${name}`, () => {
      assert.match(faultsOf({ ...BUILTINS.get(name)!, row }).join("\n"), fault);
    });
  }
});

function faultsOf(builtin: Builtin): string[] {
  const [call, again] = [sampleCallOf(builtin), sampleCallOf(builtin)];
  if (!call || !again) return [];
  const { row } = builtin;
  const inputs = objectsIn([call.receiver, ...call.args]);
  const before = stateOf(call);
  const result = call.run();
  const after = stateOf(call);

  const writes = /write|use up/.test(row.self ?? "");
  const changesArgument = row.args?.includes("changed");
  const isFresh = row.gives && row.gives !== "this" && row.gives !== "item";
  const isOwn = row.of === "primitives" || row.of === "copies";
  const checks: [fault: string, isTrue: unknown][] = [
    ["changes its receiver", !writes && !row.output && row.varies !== true && before.receiver !== after.receiver],
    ["leaves its receiver alone", /write/.test(row.self ?? "") && before.receiver === after.receiver],
    ["changes an argument", !changesArgument && before.args !== after.args],
    ["gives an object", !row.gives && !changesArgument && isObject(result)],
    ["does not give its receiver", row.gives === "this" && result !== call.receiver],
    ["gives what is no item", row.gives === "item" && isObject(result) && !inputs.has(result)],
    ["is not fresh", isFresh && (!isObject(result) || inputs.has(result) || (!writes && result === call.run()))],
    [
      "has memory of its own",
      row.gives === "view" && (result as Uint8Array).buffer !== (call.receiver as Uint8Array).buffer,
    ],
    ["varies", row.varies !== true && show(result) !== show(again.run())],
    ["shares parts of its input", isOwn && [...objectsIn([result])].some((part) => inputs.has(part))],
  ];
  return checks.filter(([, isTrue]) => isTrue).map(([fault]) => `${builtin.name} ${fault}`);
}

function stateOf({ receiver, args }: Call) {
  return { receiver: show(receiver), args: show(args) };
}

function show(value: unknown): string {
  return inspect(value, { depth: 6, showHidden: false });
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function objectsIn(values: unknown[]): Set<object> {
  const partsOf = (value: object) =>
    value instanceof Map ? [...value].flat() : value instanceof Set ? [...value] : Object.values(value);
  return closureOf(values.filter(isObject), (value) => partsOf(value).filter(isObject));
}
