import assert from "node:assert/strict";
import { Disk } from "../../server/workspace/projects/disk";
import { Projects } from "../../server/workspace/projects/projects";
import { OPTIONS } from "../lsp/setting";
import { Folder } from "../support/folder";
import { SWITCH } from "./keystrokes";

const loop = (expression: string, parameters = "text: string") => `
export function f(rows: string[], ${parameters}) {
  let total = 0;
  for (const row of rows) total += row.length + ${expression};
  return total;
}
export function bystander(rows: string[]) { for (const row of rows) void row; }
`;

const QUIET = `(text: string) => text.split(",").length`;
const NOISY = `(text: string) => text.split(",").length + Math.random()`;
const PAIR = `export const quiet = ${QUIET}, noisy = ${NOISY};\n`;
const IDS = "⟦string[]¦Generator<string>⟧";
const USES_IDS = (type: string) => loop("new Set(ids).size", `ids: ${type}`);
const SHAPE = `export class Shape { text = "a"; words() { return this.text.split(" "); } }\n`;
const USES_SHAPE = `import { Shape } from "./lib";${loop("shape.words().length", "shape: Shape")}`;
const WIDE = `export const wide = { other: 1, words: () => [String(Math.random())] };`;
const untyped = (text: string) => text.replace(/: string(\[\])?/g, "");

/** In each project, switching `⟦before¦after⟧` changes the report on `f`, in the first file. */
const FOLLOWED: Record<string, Record<string, string>> = {
  "a type in the file": { "main.ts": `type Ids = ${IDS};${USES_IDS("Ids")}` },
  "a type behind another": { "main.ts": `type A = ${IDS};\ninterface B { a: A }${USES_IDS('B["a"]')}` },
  "a type that is imported under another name": {
    "main.ts": `import type { A as B } from "./lib";${USES_IDS("B")}`,
    "lib.ts": `export type A = ${IDS};`,
  },
  "a type through lists and stars": {
    "main.ts": `import type { C } from "./star";${USES_IDS("C")}`,
    "star.ts": `export * from "./list";`,
    "list.ts": `export type { B as C } from "./lib";`,
    "lib.ts": `type A = ${IDS};\nexport type { A as B };`,
  },
  "a type in a module's namespace": {
    "main.ts": `import * as lib from "./lib";${USES_IDS("lib.A")}`,
    "lib.ts": `export type A = ${IDS};`,
  },
  "a type in a namespace that is exported again": {
    "main.ts": `import * as all from "./all";${USES_IDS("all.lib.A")}`,
    "all.ts": `export * as lib from "./lib";`,
    "lib.ts": `export type A = ${IDS};`,
  },
  "a type that is imported in place": { "main.ts": USES_IDS('import("./lib").A'), "lib.ts": `export type A = ${IDS};` },
  "an interface that is merged with": {
    "main.ts": `interface A { a: 1 }\n⟦interface A { b: string[] }¦interface A { b: Generator<string> }⟧${USES_IDS('A["b"]')}`,
  },
  "a default export": {
    "main.ts": `import count from "./lib";${loop("count(text)")}`,
    "lib.ts": `${PAIR}export default ⟦quiet¦noisy⟧;`,
  },
  "the name that is imported": {
    "main.ts": `import { ⟦quiet¦noisy⟧ as count } from "./lib";${loop("count(text)")}`,
    "lib.ts": PAIR,
  },
  "the name that is exported": {
    "main.ts": `import { count } from "./lib";${loop("count(text)")}`,
    "lib.ts": `${PAIR}export { ⟦quiet¦noisy⟧ as count };`,
  },
  "an export that was missing": {
    "main.ts": `import { count } from "./lib";${loop("count(text)")}`,
    "lib.ts": `export {};\n⟦¦export ⟧const count = ${QUIET};`,
  },
  "a declaration that goes": { "main.ts": `⟦const count = ${QUIET};¦⟧${loop("count(text)")}` },
  "a new function that assigns": {
    "main.ts": `let count = ${QUIET};⟦¦\nexport function reset() { count = () => 1; }⟧${loop("count(text)")}`,
  },
  "a function that no longer assigns": {
    "main.ts": `import { count } from "./lib";${loop("count(text)")}`,
    "lib.ts": `export let count = ${QUIET};\nexport function reset() { ⟦count = () => 1;¦⟧ }`,
  },
  "an inferred result": {
    "main.ts": `import { make } from "./lib";${USES_IDS("ReturnType<typeof make>")}`,
    "lib.ts": `export function make() { return ["a"]⟦¦.values()⟧; }`,
  },
  "a type in a comment": {
    "main.js": untyped(`/** @param {string[]} rows @param {import("./lib").A} ids */${USES_IDS("string")}`),
    "lib.js": `export const a = 1;\n/** @typedef {${IDS}} A */`,
  },
  "a CommonJS export": {
    "main.js": untyped(`const { count } = require("./lib");${loop("count(text)")}`.replaceAll("export ", "")),
    "lib.js": `const pure = () => "a,b".split(",").length, impure = () => Math.random();\nexports.count = ⟦pure¦impure⟧;`,
  },
};

/** The same, where no name leads from the edit to `f`, which has searched the project for what it changes. */
const SOUGHT: Record<string, Record<string, string>> = {
  "a new override": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "other.ts": `export {};⟦¦export const fake = { text: "", words() { return [String(Math.random())]; } };⟧`,
  },
  "an override that goes": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "other.ts": `export const fake = { text: "", ⟦words¦other⟧: JSON.parse("") };`,
  },
  "the key of a patch": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "other.ts": `const key = ⟦"other"¦"words"⟧;\nexport function spy(it: any, by: () => void) { it[key] = by; }`,
  },
  "the symbol behind the key of a patch": {
    "main.ts": USES_SHAPE.replace("shape.words()", 'String(shape).split(",")'),
    "lib.ts": SHAPE,
    "keys.ts": `const first: symbol = Symbol.⟦species¦toPrimitive⟧;\nexport const KEYS = { first };`,
    "other.ts": `import { KEYS } from "./keys";\nexport function spy(it: any, by: () => void) { it[KEYS.first] = by; }`,
  },
  "a setter in a subclass": {
    "main.ts": `import { Shape } from "./lib";${loop("Object.assign(shape, {}).text.length + seen.join().length", "shape: Shape, seen: string[]")}`,
    "lib.ts": SHAPE,
    "other.ts": `import { Shape } from "./lib";\nexport class Sub extends Shape { ⟦¦set more(it: string) { JSON.parse(it)(); }⟧ }`,
  },
  "the key of a patch that was found": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "other.ts": `const key = ⟦"words"¦"other"⟧;\nexport function spy(it: any, by: () => void) { it[key] = by; }`,
  },
  "an override that a callee meets": {
    "main.ts": `import { type Shape, count } from "./lib";${loop("count(shape)", "shape: Shape")}`,
    "lib.ts": `${SHAPE}export const count = (shape: Shape) => shape.words().length;`,
    "other.ts": `export {};⟦¦export const fake = { text: "", words() { return [String(Math.random())]; } };⟧`,
  },
  "a subclass that comes to fit a type": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "base.ts": `export class Base { words() { return [String(Math.random())]; } }`,
    "other.ts": `import { Base } from "./base";\nexport class Fake ⟦¦extends Base ⟧{ text = ""; }`,
  },
  "a spread that is typed into a function": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "wide.ts": WIDE,
    "other.ts": `export function mix<T>(over: T): unknown { return { text: ""⟦¦, ...over⟧ }; }`,
  },
  "a spread whose source comes to be of any shape": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "wide.ts": WIDE,
    "other.ts": `export function mix(a: { b: 1 }, b: object): unknown { const over = ⟦a¦b⟧; return { text: "", ...over }; }`,
  },
  "the type behind a spread": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "wide.ts": WIDE,
    "types.ts": `export type Over = ⟦{ b: 1 }¦object⟧;`,
    "other.ts": `import type { Over } from "./types";\nexport const mix = (over: Over) => ({ text: "", ...over });`,
  },
  "a result that comes to be a guess": {
    "main.js": untyped(`import { count } from "./lib";${loop("count()")}`),
    "lib.js": `import { make } from "./make";\nconst text = make();\nexport const count = () => text.split(",").length;`,
    "make.js": `export function make(given = "a") { return ⟦"a"¦given⟧; }`,
  },
  "a result that comes to be a claim": {
    "main.ts": `import { first } from "./lib";${loop("first.length * 2")}`,
    "lib.ts": `function pick(all: string[]): string { return ⟦""¦all[0]⟧; }\nexport const first = pick([]);`,
  },
  "an assigned value that comes to be a claim": {
    "main.ts": `import { first } from "./lib";${loop("first.length * 2")}`,
    "lib.ts": `export let first = "";\nexport function pick(all: string[]) { let it = ""; it = ⟦""¦all[0]⟧; first = it; }`,
  },
  "a module that comes to fit a type": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "other.ts": `export function words() { return [String(Math.random())]; }⟦¦\nexport const text = "";⟧`,
  },
};

/** The same, where the edit may matter to any code in the file, so that the facts of `bystander` are checked too. */
const UNBOUNDED: Record<string, Record<string, string>> = {
  "a global type": { "main.ts": USES_IDS("Ids"), "globals.d.ts": `type Ids = ${IDS};` },
  "a global that a module declares": {
    "main.ts": USES_IDS("Ids"),
    "other.ts": `export type A = ${IDS};\ndeclare global { type Ids = A; }`,
  },
  "a name that hides Set": { "main.ts": `⟦¦class Set {}⟧${loop("Number(ids.includes(row))", "ids: string[]")}` },
  "a comment that silences the file": {
    "main.ts": `⟦¦// loop-insight-ignore-file\n⟧const a = 1;${loop('text.split(",").length')}`,
  },
  "the first use of the last match": {
    "main.ts": `export function last(): string { return ⟦""¦RegExp.$1⟧; }${loop("Number(/a+b/.exec(text)?.index)")}`,
  },
};

function reportsOf(marked: Record<string, string>) {
  const version = (side: string) => Object.entries(marked).map(([name, text]) => [name, text.replace(SWITCH, side)]);
  const tsconfig = { compilerOptions: { ...OPTIONS, allowJs: true } };
  const folder = new Folder({ ...Object.fromEntries(version("$1")), "tsconfig.json": tsconfig });
  const disk = new Disk();
  const start = () => new Projects(disk, { send: () => undefined, giveWay: () => undefined });
  const reportIn = (projects: Projects) => {
    const { work, ...report } = projects.analysisOf(folder.path(Object.keys(marked)[0])).report("low");
    return { work, report, advice: report.findings.map(({ message }) => message) };
  };
  try {
    const projects = start();
    const before = reportIn(projects);
    for (const [name, text] of version("$2")) disk.setBuffer(folder.path(name), text);
    return { before, after: reportIn(projects), fresh: reportIn(start()) };
  } finally {
    folder.remove();
  }
}

describe("the reports after an edit that shows outside its function", () => {
  for (const [name, files] of Object.entries({ ...FOLLOWED, ...SOUGHT, ...UNBOUNDED })) {
    it(`follow ${name}`, () => {
      const { before, after, fresh } = reportsOf(files);
      assert.notDeepEqual(fresh.advice, before.advice);
      assert.deepEqual(after.report, fresh.report);
      assert.equal(after.work.judgements, 1);
      if (!(name in UNBOUNDED)) assert.equal(after.work.checks, 1);
    });
  }
});
