import assert from "node:assert/strict";
import ts from "typescript";
import { Project } from "../../server/effects/project";
import type { Feature, ProjectCompilerOptions } from "../../server/types/features";
import { compile, sourceOf, STRICT } from "../support/program";

const { ES5, ES2015 } = ts.ScriptTarget;
const ALL: Feature[] = ["Map", "Set", "Array.from", "iteration", "??", "??="];

function missing(options: ProjectCompilerOptions, text = "", name = "main.ts") {
  const program = compile({ [name]: text }, { ...STRICT, lib: ["lib.es2015.d.ts"], ...options });
  const { features } = new Project(program, {});
  return ALL.filter((feature) => !features.has(feature, sourceOf(program, name))).join(" ");
}

describe("the features of a project's compiler", () => {
  it("follow its library, and the libraries that files refer to", () => {
    assert.equal(missing({}), "");
    assert.equal(missing({ lib: ["lib.es5.d.ts", "lib.dom.d.ts"] }), "Map Set Array.from iteration");
    assert.equal(missing({ lib: ["lib.es5.d.ts", "lib.es2015.collection.d.ts"] }), "Array.from iteration");
    assert.equal(missing({ lib: ["lib.es5.d.ts"] }, '/// <reference lib="es2016" />'), "");
  });

  it("follow its target, and its default target where it checks the code", () => {
    const byDefault = { target: undefined, lib: undefined, defaultTarget: ES5 };
    assert.equal(missing({ target: ES5 }), "iteration");
    assert.equal(missing({ target: ES5, downlevelIteration: true }), "");
    assert.equal(missing({ target: ES2015, lib: undefined }), "");
    assert.equal(missing(byDefault), "Map Set Array.from iteration");
    assert.equal(missing(byDefault, "", "main.js"), "");
  });

  it("follow its version", () => {
    assert.equal(missing({ compilerVersion: 3.9 }), "??=");
    assert.equal(missing({ compilerVersion: 4 }), "");
  });

  it("lack a global that the file hides", () => {
    assert.equal(missing({}, "class Map {}"), "Map");
  });
});
