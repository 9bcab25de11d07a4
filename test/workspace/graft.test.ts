import assert from "node:assert/strict";
import fc from "fast-check";
import ts from "typescript";
import { indexOf } from "../../server/index/code-index";
import { namesIn } from "../../server/syntax/names";
import { changeBetween } from "../../server/workspace/outlines/changes";
import { bind } from "../../server/workspace/compiler/bound-nodes";
import { Disk } from "../../server/workspace/projects/disk";
import { graft } from "../../server/workspace/compiler/graft";
import { Projects } from "../../server/workspace/projects/projects";
import { Folder } from "../support/folder";
import { boundTreeOf, typesIn } from "./bound-tree";
import { keystroke, replaced, replacementsFor, runs, SWITCH } from "./keystrokes";

const OPTIONS = { target: ts.ScriptTarget.ESNext };

function fresh(fileName: string, text: string) {
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  const file = ts.createSourceFile(fileName, text, { languageVersion: OPTIONS.target, jsDocParsingMode });
  bind(file, OPTIONS);
  return file;
}

/** The grafted tree, once it has been found equal to a fresh one. If there is none, `file` is found unharmed. */
function checkedGraft(file: ts.SourceFile, text: string, options: ts.CompilerOptions = OPTIONS) {
  typesIn(file);
  const grafted = graft(file, text, changeBetween(file.text, text), options);
  const [actual, expected] = [grafted ?? file, fresh(file.fileName, grafted ? text : file.text)];
  assert.deepEqual(boundTreeOf(actual), boundTreeOf(expected));
  assert.deepEqual(typesIn(actual), typesIn(expected));
  return grafted;
}

function isGrafted(fileName: string, code: string, options?: ts.CompilerOptions) {
  const [before, after] = ["$1", "$2"].map((side) => code.replace(SWITCH, side));
  const [forth, back] = [
    checkedGraft(fresh(fileName, before), after, options),
    checkedGraft(fresh(fileName, after), before, options),
  ];
  assert.equal(!!forth, !!back);
  return !!forth;
}

const GRAFTED = {
  "a function": ["a.ts", "function f(a: number) { var a; return ⟦a¦a + 1⟧; }\nf(1);"],
  "an exported overload": ["a.ts", "export function f(): void;\nexport function f() { ⟦a¦return;⟧ }"],
  "a default export": ["a.ts", "export default function () { ⟦1¦22⟧; }"],
  "a private method": ["a.ts", "class A { #a = 1; #m() { return this.#a⟦¦ + 1⟧; } b = 2 }"],
  "a getter with a setter": ["a.ts", "const o = { get a() { return ⟦1¦22⟧; }, set a(v) {} };"],
  "a callback in narrowed code": ["a.ts", "if (a) list.map((x) => { return ⟦a¦a.b⟧; }, 1); else b();"],
  "a function in a function that is called on the spot": ["a.js", "(() => { function f() { ⟦1¦22⟧; } })();"],
  "a function that ends another's narrowing": [
    "a.ts",
    "function f(a: 1 | 2) { if (a === 1) later(() => a); later(() => { ⟦¦a = 2;⟧ }); }",
  ],
  "a half-typed statement": ["a.ts", "class A { m() { a⟦¦.⟧\n} n() {} }"],
  "a function with types in comments": ["a.js", "a();\n/** @template T @param {T} x */\nfunction f(x) { ⟦x¦x.y⟧; }"],
  "a function whose types are on its variable": ["a.js", "/** @param {A} x */\nconst f = (x) => { ⟦x¦x.y⟧; };"],
  "a function that has properties": ["a.js", "function F() { ⟦1¦22⟧; }\nF.a = 1;\nF.prototype.m = function () {};"],
  "a function that declares properties of its own objects": ["a.js", "function f() { const o = {}; ⟦¦o.a = 1;⟧ }"],
  "a method that declares members": [
    "a.js",
    "class A { b() { this.a = 1; } m() { this.a = ⟦1¦22⟧; this.b = this.c = 2; } }",
  ],
  "a function that is a class": [
    "a.js",
    "function A() { this.a = ⟦1¦22⟧; }\nA.prototype.m = function () { this.b = 1; };",
  ],
  "a method on a prototype": ["a.js", "function A() {}\nA.prototype.m = function () { this.b = ⟦1¦22⟧; };"],
  "a method that declares members in the head of a class": [
    "a.js",
    "class A { m() { class B extends (this.a = C) { [this.b = 1]() {} } ⟦1¦22⟧; } }",
  ],
  "a method that reads members": ["a.js", "class A { m() { this.a.b = ⟦this.c¦this.d()⟧; } }"],
};

const BOUND_AGAIN = {
  "code outside functions": ["a.ts", "const a = ⟦1¦22⟧;"],
  "a function that is called on the spot": ["a.ts", "let a; (function () { ⟦a¦a = 1⟧; })(); a;"],
  "a body that ends elsewhere": ["a.ts", "function f() { ⟦a¦} a {⟧; }"],
  "a constructor that declares properties": ["a.ts", "class A { constructor(readonly a: 1) { ⟦1¦22⟧; } }"],
  "an arrow that begins to use this": ["a.ts", "function f() { return () => { ⟦a¦this⟧; }; }"],
  "an import": ["a.ts", 'function f() { ⟦a¦import("a")⟧; }'],
  "a call of require": ["a.js", 'function f() { ⟦a¦require("a")⟧; }'],
  "an export of CommonJS": ["a.js", "function f() { ⟦a¦exports⟧.b = 1; }"],
  "a store that begins to declare a member": [
    "a.js",
    "function A() {}\nA.prototype.m = function () { this.a⟦.b¦⟧ = 1; };",
  ],
  "a store that declares another member": ["a.js", "class A { m() { this.⟦a¦b⟧ = 1; } }"],
  "a store into the this of a file": ["a.js", "const f = () => { this.a = ⟦1¦22⟧; };"],
  "such a store in the name of a method": ["a.js", "class A { [this.a = 1]() { ⟦1¦22⟧; } }"],
  "such a store in the name of a literal's method": ["a.js", "require(a); const o = { [this.a = 1]() { ⟦1¦22⟧; } };"],
  "a store under a computed key": ["a.js", "class A { m() { this[a] = ⟦1¦22⟧; } }"],
  "a store through an alias": ["a.js", "class A { m() { var self = this; self.a⟦.b¦⟧ = 1; } }"],
  "a type that a comment declares": ["a.js", "/** @typedef {number} N */\nfunction f() { ⟦1¦22⟧; }"],
  "a type parameter on the function's variable": ["a.js", "/** @template T */\nconst f = () => { ⟦1¦22⟧; };"],
  "a regular expression without an end": ["a.ts", "function f() { ⟦a¦/a⟧; } b / c;"],
};

const TYPED = `import { a } from "./a";
export function first<T>(rows: T[], { size = a ? 1 : 2 } = {}): number {
  let total = 0;
  outer: for (const row of rows) {
    switch (typeof row) { case "string": continue outer; default: total += size; }
    try { rows.forEach((other) => { if (other === row) total++; }); } finally { total--; }
  }
  return total;
}
export class Box {
  #items: string[] = [];
  constructor() { this.#items.push(\`\${a}\`); }
  async *all(): AsyncGenerator<string> { for (const item of this.#items) yield await item; }
  get size() { const count = function inner(n: number): number { return n && inner(n - 1); }; return count(1); }
}
namespace Space { export const tools = { run(x?: string) { while (x) x = /a/.exec(x)?.[0]; return x; } }; }
`;

const UNTYPED = `const { a } = require("./a");
/** @param {string[]} rows @returns {number} */
function first(rows) {
  /** @type {Record<string, number>} */
  const seen = {};
  function note(row) { seen[row] = (seen[row] ?? 0) + 1; return <b>{row}</b>; }
  for (var i = 0; i < rows.length; i++) note(rows[i]);
  return i;
}
first.calls = 0;
function Box() { this.items = []; }
Box.prototype.each = function (visit) { this.items.forEach((item) => { if (item) visit(item, this); }); };
/** @param {number} n */
exports.twice = (n) => { const made = function () { return n; }; made.n = n; return made; };
class Bag {
  constructor() { this.items = []; this.count = 0; }
  size() { let n = 0; do this.count = n++; while (this.items[n]); later(() => { this.size = n; }); return n; }
}
`;

describe("a function that is grafted on its file", () => {
  for (const [name, [fileName, code]] of Object.entries(GRAFTED))
    it(`gives the tree of a fresh parse for ${name}`, () => assert.equal(isGrafted(fileName, code), true));

  for (const [name, [fileName, code]] of Object.entries(BOUND_AGAIN))
    it(`is refused for ${name}`, () => assert.equal(isGrafted(fileName, code), false));

  it("is refused outside strict mode", () => {
    assert.equal(isGrafted("a.ts", "function f() { ⟦1¦22⟧; }", { ...OPTIONS, alwaysStrict: false }), false);
  });

  it("keeps the nodes and symbols of the other functions", () => {
    const file = fresh("a.ts", TYPED);
    const box = file.statements[2];
    const { symbol } = box;
    const grafted = checkedGraft(file, TYPED.replace("total = 0", "total = 100"));
    assert.equal(grafted?.statements[2], box);
    assert.equal(box.symbol, symbol);
  });

  it("leaves nothing that was known of the text around it", () => {
    const file = fresh("a.ts", "function outer() { let a = 1; function inner() { b; } }");
    const outer = file.statements[0] as ts.FunctionDeclaration;
    const known = () => [[...namesIn(outer)], [...indexOf(outer).assignments.keys()]];
    assert.deepEqual(known(), [["outer", "a", "inner", "b"], []]);
    assert.equal(checkedGraft(file, file.text.replace("b;", "a = c;"))?.statements[0], outer);
    assert.deepEqual(known(), [["outer", "a", "inner", "c"], ["a"]]);
  });

  it("is what a project makes of an edit", () => {
    const folder = new Folder({ "a.ts": TYPED, "tsconfig.json": { compilerOptions: { lib: ["es5"], types: [] } } });
    const disk = new Disk(undefined);
    const projects = new Projects(disk, { send: () => undefined, giveWay: () => undefined });
    const symbolOfBox = (text: string) => {
      disk.setBuffer(folder.path("a.ts"), text);
      return projects.analysisOf(folder.path("a.ts")).file.statements[2].symbol;
    };
    try {
      const first = symbolOfBox(TYPED);
      assert.equal(symbolOfBox(TYPED.replace("total = 0", "total = 100")), first);
      assert.notEqual(symbolOfBox(`${TYPED}a();`), first);
    } finally {
      folder.remove();
    }
  });

  for (const [fileName, start] of Object.entries({ "a.ts": TYPED, "a.js": UNTYPED })) {
    it(`gives the tree of a fresh parse after random keystrokes in ${fileName}`, function () {
      this.timeout(0);
      let grafts = 0;
      const property = fc.property(fc.array(keystroke, { minLength: 1, maxLength: 5 }), (keystrokes) => {
        let file = fresh(fileName, start);
        for (const typed of keystrokes) {
          for (const replacement of replacementsFor(typed, file.text)) {
            const text = replaced(file.text, replacement);
            const grafted = text === file.text ? undefined : checkedGraft(file, text);
            if (grafted) grafts++;
            file = grafted ?? fresh(fileName, text);
          }
        }
      });
      fc.assert(property, runs(50));
      assert.ok(grafts > 15, `only ${grafts} grafts`);
    });
  }
});
