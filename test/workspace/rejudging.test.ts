// Each edit here reaches functions by name or by place, and changes a fact of only some of them.
import assert from "node:assert/strict";
import { Disk } from "../../server/workspace/projects/disk";
import { Projects } from "../../server/workspace/projects/projects";
import { OPTIONS } from "../lsp/setting";
import { Folder } from "../support/folder";
import { SWITCH } from "./keystrokes";

const loop = (expression: string) =>
  `{ let total = 0; for (const row of rows) total += row.length + ${expression}; return total; }`;
const looping = (name: string, expression: string, parameters = "text: string") =>
  `function ${name}(rows: string[], ${parameters}) ${loop(expression)}\n`;

const TABLE = `export class Table {
  title = "a";
  tags: string[] = [];
  words() { return this.title.split(" "); }
  byTitle(rows: string[]) ${loop("this.words().length")}
  byTags(rows: string[]) ${loop("new Set(this.tags).size")}
}\n`;
const USES_TABLE = `import { Table } from "./table";
${looping("a", "table.words().length", "table: Table")}${looping("b", "new Set(table.tags).size", "table: Table")}`;
const withTable = (before: string, after: string) => ({
  "main.ts": USES_TABLE,
  "table.ts": TABLE.replace(before, `⟦${before}¦${after}⟧`),
});

const SPLITS = 'text.split(",").length';
const TWO = `${looping("a", "count(text)")}${looping("b", "new Set(ids).size", "ids: Ids")}`;
const script = (ids: string, rest = "") => ({
  "main.ts": TWO,
  "count.ts": `function count(text: string): number { return ${SPLITS}; }\nvar last = 0;${rest}`,
  "ids.d.ts": `type Ids = ${ids};`,
});
const untyped = (text: string) => text.replace(/: string(\[\])?/g, "");

interface Work {
  readonly judgements: number;
  /** Those of edited callees count too. */
  readonly typedGraphs: number;
}
const NONE: Work = { judgements: 0, typedGraphs: 0 };
const judged = (judgements: number, typedGraphs = 0): Work => ({ judgements, typedGraphs });

/** The work for the reports on all files, once each `⟦before¦after⟧` is switched. */
const EDITS: Record<string, readonly [Work, Record<string, string>]> = {
  "a method that is added to a class": [NONE, withTable("  title", "  clear() {}\n  title")],
  "a field that is added": [NONE, withTable("  title", "  size = 0;\n  title")],
  "the type of one field": [judged(2), withTable("string[] = []", "Iterable<string> = []")],
  "the body of one method": [judged(2, 1), withTable('" "', "String(Math.random())")],
  "a body that still does the same": [judged(0, 1), withTable('" "', '"-"')],
  "the name of a class": [NONE, { "table.ts": TABLE.replace("Table", "⟦Table¦Sheet⟧") }],
  "a comment above a method": [NONE, withTable("  tags", "  /** Sorted. */\n  tags")],
  "a member of an interface that one function uses": [
    judged(1),
    {
      "main.ts": `import type { Data } from "./data";
        ${looping("a", "new Set(data.ids).size", "data: Data")}${looping("b", "data.text.trim().length", "data: Data")}`,
      "data.ts": "export interface Data { ids: ⟦string[]¦Generator<string>⟧; text: string }",
    },
  ],
  "an alias that comes to the same type": [NONE, script("⟦string[]¦Array<string>⟧")],
  "a type in a declaration file": [judged(1), script("⟦string[]¦Generator<string>⟧")],
  "a declaration that is added to a script": [NONE, script("string[]", "⟦¦\nvar other = 1;⟧")],
  "a function of a script that is assigned to": [judged(1), script("string[]", "⟦¦\ncount = () => last++;⟧")],
  "a global that a module adds": [
    NONE,
    { "main.ts": USES_TABLE, "table.ts": `${TABLE}⟦¦declare global { var a: 1 }⟧` },
  ],
  "an augmentation of a module": [
    NONE,
    {
      "main.ts": USES_TABLE,
      "table.ts": TABLE,
      "more.ts": 'import "./table";⟦¦\ndeclare module "./table" { interface Other { a: 1 } }⟧',
    },
  ],
  "a call of eval in another file": [
    NONE,
    { "main.ts": USES_TABLE, "table.ts": TABLE, "run.ts": "export {};⟦¦eval('');⟧" },
  ],
  "a comment that silences one loop": [
    judged(1),
    { "main.ts": `⟦¦// loop-insight-ignore\n⟧;${looping("a", SPLITS)}${looping("b", SPLITS)}` },
  ],
  "a statement in the function around": [
    NONE,
    { "main.js": untyped(`(function () {\n${looping("a", SPLITS)}${looping("b", SPLITS)};⟦¦\nvar other = 1;⟧\n})();`) },
  ],
  "an import of a file that is new to the program": [
    NONE,
    { "main.ts": `⟦¦import "./.hidden/new";⟧\n${USES_TABLE}`, "table.ts": TABLE, ".hidden/new.ts": "export {};" },
  ],
  "an option that no judgement has asked about": [
    NONE,
    {
      "main.ts": USES_TABLE,
      "table.ts": TABLE,
      "base.json": '{ "compilerOptions": { "noUnusedLocals": ⟦false¦true⟧ } }',
    },
  ],
};

function reportsAfterEdit(marked: Record<string, string>) {
  const version = (side: string) => Object.entries(marked).map(([name, text]) => [name, text.replace(SWITCH, side)]);
  const tsconfig = { extends: "./base.json", compilerOptions: { ...OPTIONS, allowJs: true } };
  const folder = new Folder({ "base.json": {}, ...Object.fromEntries(version("$1")), "tsconfig.json": tsconfig });
  const disk = new Disk();
  const start = () => new Projects(disk, { send: () => undefined, giveWay: () => undefined });
  const open = Object.keys(marked).filter((name) => /^(main|table)\./.test(name));
  const reportsIn = (projects: Projects) => open.map((name) => projects.analysisOf(folder.path(name)).report("medium"));
  try {
    const projects = start();
    assert.ok(reportsIn(projects).every(({ findings }) => findings.length > 0));
    for (const [name, text] of version("$2")) folder.write(name, text);
    disk.recheck(Object.keys(marked).map((name) => folder.path(name)));
    return { after: reportsIn(projects), fresh: reportsIn(start()) };
  } finally {
    folder.remove();
  }
}

describe("the functions that are judged again", () => {
  for (const [name, [expected, files]] of Object.entries(EDITS)) {
    it(`are ${expected.judgements} after ${name}`, () => {
      const { after, fresh } = reportsAfterEdit(files);
      const sumOf = (task: keyof Work | "checks") => after.reduce((sum, { work }) => sum + work[task], 0);
      const withoutWork = (report: object) => ({ ...report, work: undefined });
      assert.deepEqual(after.map(withoutWork), fresh.map(withoutWork));
      assert.deepEqual(judged(sumOf("judgements"), sumOf("typedGraphs")), expected);
      assert.ok(sumOf("checks") > 0);
    });
  }
});
