import assert from "node:assert/strict";
import { mock } from "node:test";
import ts from "typescript";
import { findAll } from "../../server/syntax/nodes";
import { Disk } from "../../server/workspace/projects/disk";
import { Projects } from "../../server/workspace/projects/projects";
import { SpareChecker } from "../../server/workspace/incremental/spare-checker";
import { Folder } from "../support/folder";
import { SWITCH } from "./keystrokes";

const MAKE = 'function make() { /* here */ return ⟦1¦"a"⟧; }';
const USE = 'import { make } from "./lib";\nexport const made = make();';

/** In each, the edit makes `made` a string. */
const PROJECTS: Record<string, readonly [isUsed: boolean, files: Record<string, string>]> = {
  "a function of a module": [true, { "main.ts": USE, "lib.ts": `export ${MAKE}` }],
  "a function behind a global type": [
    true,
    {
      "main.ts": "export declare const made: Made;",
      "lib.ts": `export ${MAKE}\ndeclare global { type Made = ReturnType<typeof make>; }`,
    },
  ],
  "the top level of a module": [
    false,
    {
      "main.ts": USE,
      "lib.ts": "function other() { /* here */ }\nexport const make = () => value, value = ⟦1¦String()⟧;",
    },
  ],
  "a function of a script, which is merged with a namespace": [
    false,
    { "main.ts": "const made = make();", "lib.ts": MAKE, "more.ts": "declare namespace make { const a: 1 }" },
  ],
  "a function of a module that is augmented": [
    false,
    {
      "main.ts": `${USE}\ndeclare module "./lib" { namespace make { const a: 1 } }`,
      "lib.ts": `export ${MAKE}`,
    },
  ],
};

describe("a checker that is made ahead of an edit", () => {
  afterEach(() => mock.restoreAll());

  for (const [name, [isUsed, files]] of Object.entries(PROJECTS)) {
    it(`is ${isUsed ? "used" : "dropped"} after an edit to ${name}`, () => {
      const before = files["lib.ts"].replace(SWITCH, "$1");
      const tsconfig = { compilerOptions: { lib: ["es5"], types: [], module: "preserve" } };
      const folder = new Folder({ ...files, "lib.ts": before, "tsconfig.json": tsconfig });
      const disk = new Disk();
      const projects = new Projects(disk, { send: () => undefined, giveWay: () => undefined });
      const typeWith = (text: string) => {
        disk.setBuffer(folder.path("lib.ts"), text);
        const { program, file } = projects.analysisOf(folder.path("main.ts"));
        const checker = program.getTypeChecker();
        return checker.typeToString(checker.getTypeAtLocation(findAll(file, ts.isVariableDeclaration)[0]));
      };
      try {
        assert.deepEqual([before, before.replace("here", "there")].map(typeWith), ["number", "number"]);
        projects.expectEdit();
        const handTo = mock.method(SpareChecker.prototype, "handTo");
        assert.equal(typeWith(files["lib.ts"].replace(SWITCH, "$2").replace("here", "there")), "string");
        assert.equal(handTo.mock.callCount(), Number(isUsed));
      } finally {
        folder.remove();
      }
    });
  }
});
