import assert from "node:assert/strict";
import fc from "fast-check";
import { type Editor, LspClient } from "../support/lsp-client";
import { keystroke, type Replacement, replacementsFor, runs, SWITCH } from "../workspace/keystrokes";
import { OPTIONS, servers } from "./setting";

/** `⟦a¦b⟧` is a place that the edits switch between `a` and `b`. Each is unique in its file. */
const FILES = {
  "main.ts": `import { Shape, count, limit, pick, tokens, type Ids } from "./lib";
import { Bag, label } from "./plain";
let prefix = "a";
export function lastMatch(): string { return ⟦"none";¦RegExp.$1;⟧ }
export function rename() { ⟦return;¦prefix += "b";⟧ }
export function known(users: string[], ids: Ids) {
  let total = 0;
  for (const user of users) {
    if (new Set(ids).has(user)) ⟦total += 2¦ids.length = 0⟧;
    total += count(prefix) + tokens(prefix).length;
  }
  return total;
}
export const named = (users: string[]) => users.filter((user) => user === prefix.toUpperCase() + label("x"));
export function sizes(shapes: Shape[], one: Shape) {
  let total = 0;
  for (const shape of shapes) total += one.describe().split(" ").length + shape.size + \`\${limit}\`.length;
  pick().forEach((row) => { for (const cell of [row]) total += Object.keys(one).length; });
  return total;
}
export function counted(users: string[], text: string) {
  let total = 0;
  for (const user of users) total += user.length * count(text);
  return total;
}
export function matching(users: string[], text: string) {
  let total = 0;
  for (const user of users) if (/^a+b$/.test(text.trim())) total += user.length;
  return total;
}
export function bagged(users: string[], bag: Bag) {
  let total = 0;
  for (const user of users) if (new Set(bag.items).has(user)) total++;
  return total;
}
`,
  "lib.ts": `export type ⟦Ids = string[]¦Ids = Generator<string>⟧;
export let limit = 1;
let calls = 0;
export function count(text: string): number {
  ⟦void 1;¦calls += 1;⟧
  return inner(text);
}
function inner(text: string): number { return text.split(",").length + ⟦0.5¦Math.random()⟧; }
export function tokens(text: string) { return ⟦text.split(" ")¦JSON.parse(text)⟧; }
export function pick() { return ⟦[1, 2]¦{ forEach(visit: (row: number) => void) {} }⟧; }
export class Shape {
  size = 1;
  describe(): string { return "shape " + this.size; }
}
export function other(): void { ⟦void 0;¦class Noisy extends Shape { describe() { return String(calls++); } }⟧ }
const quiet = () => "quiet", noisy = () => String(calls++);
export function patch(shape: Shape): void { const chosen = ⟦quiet;¦noisy;⟧ shape.describe = chosen; }
export function spy(shape: Shape & { draw(): string }): void { const key = ⟦"draw";¦"describe";⟧ shape[key] = noisy; }
export function sum(rows: string[], text: string) { for (const row of rows) calls += ⟦inner(text) * 2¦row.length⟧; }
`,
  "plain.js": `export class Bag {
  constructor() { const items = ⟦["a"];¦["a"].values();⟧ this.items = items; }
}
/** @param ⟦{string}¦{any}⟧ text */
export function label(text) { return text.trim()⟦.toLowerCase()¦ + Date.now()⟧; }
`,
};

const SWITCHES = Object.values(FILES).flatMap((text, file) =>
  [...text.matchAll(SWITCH)].map(([, a, b]) => ({ file, a, b })),
);

const step = fc.record({
  edit: fc.oneof({ weight: 2, arbitrary: fc.constantFrom(...SWITCHES) }, fc.record({ file: fc.nat(2), keystroke })),
  /** What is asked before the next edit, which decides what the caches hold. */
  then: fc.constantFrom("nothing", "hover", "hoist-all", "diagnostics", "diagnostics"),
});

function flip(text: string, { a, b }: { a: string; b: string }): Replacement[] {
  const [from, to] = text.includes(b) ? [b, a] : [a, b];
  const start = text.indexOf(from);
  return start < 0 ? [] : [{ start, length: from.length, text: to }];
}

async function answersOf(editors: readonly Editor[]) {
  const answers = [];
  for (const editor of editors) {
    const diagnostics = await editor.diagnostics();
    const lenses = await editor.lenses();
    const places = [...diagnostics, ...lenses].map(({ range }) => range);
    const hovers = await Promise.all(places.map(({ start }) => editor.request("hover", { position: start })));
    const actions = [await editor.actions(0, ["source"])];
    for (const { range } of diagnostics)
      actions.push(await editor.request("codeAction", { range, context: { diagnostics: [] } }));
    const fixes = actions.flat().map(({ title, edit }) => [title, editor.textAfter(edit)]);
    answers.push({ text: editor.text, diagnostics, lenses, hovers, fixes });
  }
  return answers;
}

describe("editing", () => {
  const start = servers();
  const files = Object.entries(FILES).map(([name, text]) => [name, text.replace(SWITCH, "$1")]);

  async function openAll() {
    const tsconfig = { compilerOptions: { ...OPTIONS, allowJs: true } };
    const { client, folder } = await start({ ...Object.fromEntries(files), "tsconfig.json": tsconfig });
    return { folder, editors: files.map(([name]) => client.open(name)) };
  }

  async function assertAsFresh(root: string, editors: readonly Editor[]) {
    const fresh = await LspClient.start({ root });
    try {
      const expected = answersOf(files.map(([name], file) => fresh.open(name, editors[file].text)));
      assert.deepEqual(await answersOf(editors), await expected);
    } finally {
      await fresh.stop();
    }
  }

  it("of one fact changes the answers that rest on it, as if nothing had been cached", async () => {
    const { folder, editors } = await openAll();
    for (const change of SWITCHES) {
      editors.forEach((editor, file) => editor.replace(0, files[file][1], editor.text.length));
      for (const editor of editors) await editor.diagnostics();
      const editor = editors[change.file];
      const [{ start, length, text }] = flip(editor.text, change);
      editor.replace(start, text, length);
      await assertAsFresh(folder.root, editors);
    }
  });

  it("at random leaves the server with the answers of a fresh one", async function () {
    this.timeout(0);
    const { folder, editors } = await openAll();
    const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 8 }), async (steps) => {
      editors.forEach((editor, file) => editor.replace(0, files[file][1], editor.text.length));
      assert.ok((await editors[0].diagnostics()).length > 2);
      for (const { edit, then } of steps) {
        const editor = editors[edit.file];
        const replacements =
          "keystroke" in edit ? replacementsFor(edit.keystroke, editor.text) : flip(editor.text, edit);
        for (const { start, length, text } of replacements) {
          editor.replace(start, text, length);
          if (then === "hover") await editors[0].hover(Math.max(0, editors[0].text.indexOf("new Set")));
          if (then === "hoist-all") await editor.actions(0, ["source"]);
          if (then === "diagnostics") await editors[0].diagnostics();
        }
      }
      await assertAsFresh(folder.root, editors);
    });
    await fc.assert(property, { ...runs(6), endOnFailure: true });
  });
});
