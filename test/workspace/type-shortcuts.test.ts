import assert from "node:assert/strict";
import { join } from "node:path";
import { replaced } from "../../scripts/build/compiler.mjs";
import { withTypeShortcuts } from "../../scripts/build/type-shortcuts.mjs";
import { findAll } from "../../server/syntax/nodes";
import { caseFileNames, CASES_FOLDER, readCases } from "../support/cases";
import { Folder } from "../support/folder";
import { type Files, STRICT } from "../support/program";
import { checkersOf, loadCompiler, typesIn } from "../support/type-shortcuts";

describe("the checker's shortcuts", () => {
  const compiler = loadCompiler();

  function programOf(files: Files) {
    const folder = new Folder(files);
    try {
      return compiler.createProgram(
        Object.keys(files).map((name) => folder.path(name)),
        STRICT,
      );
    } finally {
      folder.remove();
    }
  }

  it("change no type in the programs of the cases", () => {
    const cases = caseFileNames().flatMap((name) => readCases(join(CASES_FOLDER, name)));
    const program = programOf(
      Object.fromEntries(cases.map(({ entry, files }, index) => [`${index}-${entry}`, files[entry]])),
    );
    const types = typesIn(compiler, program, program.getRootFileNames());
    assert.ok(types.length > 10_000);
    assert.deepEqual(
      types
        .filter(({ full, short }) => full !== short)
        .map(({ node, full, short }) => `${node.getText()}: ${full}, ${short}`),
      [],
    );
  });

  // Each function would need its own type for that part, which the compiler answers with `any`.
  const skipped = {
    "an argument": ["isNaN(f())", "boolean"],
    "an argument of an untyped call": ["[untyped(f())]", "any[]"],
    "a condition": ["f() ? 1 : 2", "1 | 2"],
    "the operand of typeof": ["(typeof f()).length", "number"],
    "the operand of an assertion": ["/** @type {string} */ (f() + untyped)", "string"],
    "an operand of a comparison": ["f() === 1 || f() < 1", "boolean"],
  };
  for (const [name, [result, expected]] of Object.entries(skipped)) {
    it(`leave out ${name}`, () => {
      const program = programOf({ "a.js": `function f(untyped) { return ${result}; }\nf();` });
      const call = findAll(program.getSourceFile(program.getRootFileNames()[0])!, compiler.isCallExpression).at(-1)!;
      const types = Object.values(checkersOf(compiler, program)).map((it) =>
        it.typeToString(it.getTypeAtLocation(call)),
      );
      assert.deepEqual(types, ["any", expected]);
    });
  }

  it("fail the build on a compiler that they do not fit", () => {
    assert.throws(() => withTypeShortcuts("function createTypeChecker(host) {}"), /0 places, not one/);
    assert.throws(() => replaced("var path;", [/executingFilePath/, ""]), /no place that reads/);
  });
});
