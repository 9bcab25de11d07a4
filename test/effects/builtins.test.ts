// Calls each row of the table in Node, and compares what happens with what the row says.
import assert from "node:assert/strict";
import type { Row } from "../../server/models/builtins/row";
import { BUILTINS } from "../../server/models/builtins/table";
import { faultsOf } from "./faults";
import { sampleCallOf } from "./samples";

/** Newer than the oldest Node that we run on. They are checked where they exist. */
const RECENT = /^Iterator#(?!next)|\.groupBy$|^Set#(union|intersection|difference|symmetricDifference|is)/;

describe("the table of built-ins", () => {
  it("names only what exists", () => {
    const missing = [...BUILTINS.values()].filter(
      (builtin) => !builtin.row.external && !sampleCallOf(builtin) && !RECENT.test(builtin.name),
    );
    assert.deepEqual(missing, []);
  });

  it("says what each one changes, gives and shares", () => {
    assert.deepEqual(
      [...BUILTINS.values()].flatMap((builtin) => faultsOf(builtin, sampleCallOf)),
      [],
    );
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
      assert.match(faultsOf({ ...BUILTINS.get(name)!, row }, sampleCallOf).join("\n"), fault);
    });
  }
});
