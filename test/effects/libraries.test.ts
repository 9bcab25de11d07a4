// Calls each row of the libraries' models in the real package, and compares what happens with what the row says.
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Row, takesCallback, useOf } from "../../server/models/builtins/row";
import { type Builtin, BUILTINS } from "../../server/models/builtins/table";
import { LIBRARY_FUNCTIONS } from "../../server/models/libraries/table";
import { CALLBACK_METHODS } from "../../server/syntax/callbacks";
import { faultsOf } from "./faults";
import { libraryCallOf, rowFor, sampleFolderIn, window } from "./library-samples";

const OF_PAGE = [...BUILTINS.values()].filter(({ row }) => row.external);
/** jsdom has no canvas. */
const CANVAS = OF_PAGE.filter(({ owner }) => owner.startsWith("Canvas"));
const ALL = [...LIBRARY_FUNCTIONS.values(), ...OF_PAGE.filter((builtin) => !CANVAS.includes(builtin))];
const onDisk = ({ name }: Builtin) => name.startsWith("fs.");
/** What another program does, no sample can show. */
const IN_MEMORY = ALL.filter((builtin) => !onDisk(builtin) && builtin.owner !== "child_process");

function faultsOfSample(builtin: Builtin): string[] {
  try {
    return faultsOf({ ...builtin, row: rowFor(builtin, libraryCallOf(builtin)!) }, libraryCallOf);
  } catch (error) {
    return [`${builtin.name} throws ${error}`];
  }
}

describe("the models of libraries", () => {
  it("name only what exists", () => {
    assert.deepEqual(
      ALL.filter((builtin) => !libraryCallOf(builtin)).map(({ name }) => name),
      [],
    );
  });

  it("name the canvas's methods as the DOM's declarations do", () => {
    const declarations = readFileSync(require.resolve("typescript/lib/lib.dom.d.ts"), "utf8");
    for (const { name, owner } of CANVAS)
      assert.match(
        declarations.split(`\ninterface ${owner} {`)[1].split("\n}")[0],
        RegExp(` ${name.split("#")[1]}\\(`),
      );
  });

  it("say what each function changes, gives and shares, and whether it reads the clock", () => {
    const page = window.document.body.innerHTML;
    assert.deepEqual(IN_MEMORY.flatMap(faultsOfSample), []);
    assert.equal(window.document.body.innerHTML, page);
  });

  it("say what each callback is given, and each of those is a loop", () => {
    for (const builtin of IN_MEMORY.filter(({ row }) => row.each && useOf(row, 0) === "collection")) {
      const { name, row } = builtin;
      const { args, run } = libraryCallOf(builtin)!;
      const calls: unknown[][] = [];
      run(args.map((argument, i) => (i === 1 ? (...given: unknown[]) => void calls.push(given) : argument)));
      const position = row.each === "item" ? 0 : 1;
      assert(takesCallback(row, 1) && calls.length > 0, name);
      for (const given of calls) assert((args[0] as unknown[]).includes(given[position]), name);
      assert(CALLBACK_METHODS.includes(name.split(".")[1]), name);
    }
  });

  it("say which functions write to the disk, and which give a promise", async () => {
    const parent = mkdtempSync(join(tmpdir(), "loop-insight-rows-"));
    const stateOf = (folder: string) =>
      readdirSync(folder).map((name) => [name, name === "a.txt" && readFileSync(join(folder, name), "utf8")]);
    try {
      for (const builtin of ALL.filter(onDisk)) {
        const folder = sampleFolderIn(parent);
        const call = libraryCallOf(builtin, folder)!;
        const [row, before, result] = [rowFor(builtin, call), JSON.stringify(stateOf(folder)), call.run()];
        assert.equal(result instanceof Promise, !!row.isAsync, builtin.name);
        assert.equal(typeof (await result) === "object", !!row.gives, builtin.name);
        assert.equal(JSON.stringify(stateOf(folder)) !== before, row.external!.startsWith("writes"), builtin.name);
      }
    } finally {
      rmSync(parent, { recursive: true });
    }
  });

  const wrongRows: [string, Row, RegExp][] = [
    ["lodash.pull", { args: ["collection", "added"], gives: "array" }, /changes an argument/],
    ["lodash.forEach", { args: ["collection", "iteratee"], each: "item" }, /gives an object/],
    ["Dayjs#fromNow", {}, /varies/],
    ["date-fns.startOfToday", { gives: "opaque" }, /varies/],
  ];
  it("would be caught out by a wrong row", () => {
    for (const [name, row, fault] of wrongRows)
      assert.match(faultsOfSample({ ...LIBRARY_FUNCTIONS.get(name)!, row }).join("\n"), fault);
  });
});
