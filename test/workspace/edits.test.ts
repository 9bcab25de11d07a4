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
`;

const QUIET = `(text: string) => text.split(",").length`;
const NOISY = `(text: string) => text.split(",").length + Math.random()`;
const IDS = "⟦string[]¦Generator<string>⟧";
const USES_IDS = (type: string) => loop("new Set(ids).size", `ids: ${type}`);
const SHAPE = `export class Shape { text = "a"; words() { return this.text.split(" "); } }\n`;
const USES_SHAPE = `import { Shape } from "./lib";${loop("shape.words().length", "shape: Shape")}`;
const WIDE = `export const wide = { other: 1, words: () => [String(Math.random())] };`;
const untyped = (text: string) => text.replace(/: string(\[\])?/g, "");

/** In each project, switching `⟦before¦after⟧` changes the report on `f`, in the first file. */
const EDITS: Record<string, Record<string, string>> = {
  "a type in another file": {
    "main.ts": `import type { A as B } from "./lib";${USES_IDS("B")}`,
    "lib.ts": `export type A = ${IDS};`,
  },
  "the body of a callee": {
    "main.ts": `import { count } from "./lib";${loop("count(text)")}`,
    "lib.ts": `export const count = ⟦${QUIET}¦${NOISY}⟧;`,
  },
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
  "a new override": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "other.ts": `export {};⟦¦export const fake = { text: "", words() { return [String(Math.random())]; } };⟧`,
  },
  "an override that is typed into a function": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "other.ts": `export function fake(): unknown { return { text: ""⟦¦, words: () => [String(Math.random())]⟧ }; }`,
  },
  "the key of a patch": {
    "main.ts": USES_SHAPE,
    "lib.ts": SHAPE,
    "other.ts": `export function spy(it: any, by: () => void) { const key = ⟦"other"¦"words"⟧; it[key] = by; }`,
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
  "a result that comes to be a guess": {
    "main.js": untyped(`import { count } from "./lib";${loop("count()")}`),
    "lib.js": `import { make } from "./make";\nconst text = make();\nexport const count = () => new Date(text).getTime();`,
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
  "a new call that passes a Proxy": {
    "main.ts": loop("box.text.split(',').length + (box.count = total)", "box: { text: string; count: number }"),
    "other.ts": `import { f } from "./main";
      const box = new Proxy({ text: "", count: 0 }, {});
      export function run(): void { ⟦¦f([], box);⟧ }`,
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
    const report = projects.analysisOf(folder.path(Object.keys(marked)[0])).report("low");
    return { report: { ...report, work: undefined }, advice: report.findings.map(({ message }) => message) };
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
  for (const [name, files] of Object.entries(EDITS)) {
    it(`follow ${name}`, () => {
      const { before, after, fresh } = reportsOf(files);
      assert.notDeepEqual(fresh.advice, before.advice);
      assert.deepEqual(after.report, fresh.report);
    });
  }
});
