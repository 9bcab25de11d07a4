import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { ErrorCodes } from "vscode-languageserver/node";
import { MAX_FILE_LENGTH, MAX_LOOPS_IN_FUNCTION } from "../../server/workspace/limits";
import { SERVER_COMMANDS } from "../../shared/commands";
import type { Editor } from "../support/lsp-client";
import { countKnown, hasSafeHoist, OPTIONS, servers, TSCONFIG } from "./setting";

/** The lens, the diagnostic and the fix are all there, and all in the right place. */
async function assertWorks(editor: Editor): Promise<void> {
  const diagnostic = (await editor.diagnostics()).at(-1);
  assert.equal(diagnostic && editor.textAt(diagnostic.range), "new Set(ids)");
  assert.equal(editor.textAt((await editor.lenses()).at(-1)!.range), "for");
  const [fix] = await editor.actions(editor.text.lastIndexOf("new Set"));
  // A configuration that cannot be read may be a loose one, where `ids` may be anything, so the lazy form will do.
  assert.match(editor.textAfter(fix.edit).slice(-400), /(const \w+ =|\(\w+ \?\?=) new Set\(ids\)/);
}

describe("bad input", () => {
  const start = servers();

  const BROKEN_CONFIGS = {
    "is cut off": [{ "tsconfig.json": '{ "compilerOptions": { "strict": true, ' }, /tsconfig\.json:1: '}' expected/],
    "is not an object": [{ "tsconfig.json": "[1]" }, /must be an object/],
    "extends what is not there": [{ "tsconfig.json": { extends: "./gone.json" } }, /gone\.json/],
    "extends itself": [
      { "tsconfig.json": { extends: "./a.json" }, "a.json": { extends: "./tsconfig.json" } },
      /Circularity/,
    ],
    "has a wrong option": [{ "tsconfig.json": { compilerOptions: { target: "soon" } } }, /--target/],
  } as const;
  for (const [flaw, [files, message]] of Object.entries(BROKEN_CONFIGS)) {
    it(`a tsconfig.json that ${flaw} gets one message`, async () => {
      const { client } = await start({ ...files, "a.ts": countKnown(), "b.ts": countKnown() });
      await assertWorks(client.open("a.ts"));
      await assertWorks(client.open("b.ts"));
      assert.equal(client.messages.length, 1);
      assert.match(client.messages[0], message);
    });
  }

  it("references that go in a circle or lead nowhere", async () => {
    const referring = (...paths: string[]) => ({
      compilerOptions: { ...OPTIONS, composite: true },
      references: paths.map((path) => ({ path })),
    });
    const { client } = await start({
      "a/tsconfig.json": referring("../b", "../gone"),
      "b/tsconfig.json": referring("../a"),
      "a/main.ts": countKnown(),
    });
    await assertWorks(client.open("a/main.ts"));
    await assertWorks(client.open("a/unsaved.ts", countKnown()));
  });

  it("an open file that is deleted or renamed, with its whole folder", async () => {
    const { client, folder } = await start({ ...TSCONFIG, "src/a.ts": countKnown() });
    const before = client.open("src/a.ts");
    await assertWorks(before);
    renameSync(folder.path("src/a.ts"), folder.path("src/b.ts"));
    await assertWorks(before);
    before.close();
    const after = client.open("src/b.ts");
    await assertWorks(after);
    folder.remove();
    after.replace(0, "\n");
    await assertWorks(after);
  });

  it("URIs of all kinds", async () => {
    const { client } = await start();
    const uris = [
      "untitled:Untitled-1",
      "git:/repo/main.ts?%7B%22ref%22%3A%22HEAD%22%7D",
      "vscode-notebook-cell:/book.ipynb#W0sZmlsZQ%3D%3D",
      "file:///c%3A/Users/Zo%C3%AB/my%20app/main.ts",
      "file:///D:/other/main.ts",
      "file:///no/such/100%/main.ts",
      "naïve (1) #2 [x] 𝒳/main.ts",
    ];
    for (const uri of uris) await assertWorks(client.open(uri, countKnown()));
  });

  it("astral characters, a byte order mark, and line ends of every kind", async () => {
    const { client } = await start();
    const texts = [
      countKnown()
        .replaceAll("  ", "/* 𝒳😀 */ ")
        .replace(/\/\* 𝒳😀 \*\/ for/u, "for"),
      `\uFEFF${countKnown()}`,
      `const separators = "\u2028\u2029";\n${countKnown()}`,
      countKnown().replaceAll("\n", "\r"),
      countKnown().replaceAll("\n", "\r\n"),
    ];
    for (const [index, text] of texts.entries()) await assertWorks(client.open(`${index}.ts`, text));
  });

  it("an edit that joins a lone CR and an LF", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", `\r;\n${countKnown()}`);
    editor.replace(";", "");
    await assertWorks(editor);
  });

  it("a minified bundle on one line", async () => {
    const { client } = await start();
    const copies = Array.from({ length: 1000 }, (_, i) => countKnown().replace("countKnown", `f${i}`));
    const editor = client.open("bundle.ts", copies.join("").replace(/\n */g, ""));
    await assertWorks(editor);
    assert.equal((await editor.lenses()).length, copies.length);
  });

  it("expressions of 5,000 terms", async () => {
    const { client } = await start();
    const terms = (term: string, operator: string) => Array(5000).fill(term).join(operator);
    const long = `export function long(xs: number[], a: number, s: string, ok: boolean) {
      let total = 0;
      for (const x of xs) total += ${terms("a", " + ")};
      for (const x of xs) total += ${terms("x", " * ")};
      for (const x of xs) if (${terms("ok", " && ")}) total++;
      return total;
    }\n`;
    const editor = client.open("main.ts", long + countKnown());
    await assertWorks(editor);
    assert.equal((await editor.lenses()).length, 4);
    assert.match((await editor.hover("a + a"))!, /invariant/i);
  });

  it("a file of 10 MB", async () => {
    const { client } = await start();
    const filler = (i: number) => `function f${i}(a: number) {\n  // ${"filler ".repeat(50)}\n  return a + ${i};\n}\n`;
    const editor = client.open("main.ts", Array.from({ length: 25_000 }, (_, i) => filler(i)).join("") + countKnown());
    assert.ok(editor.text.length > 10_000_000);
    await assertWorks(editor);
  });

  const PAST_THE_LIMITS = {
    "it has more than 20 million characters": () => countKnown() + " ".repeat(MAX_FILE_LENGTH),
    "its code is nested too deeply": () => `for (;;) ${"[".repeat(200_000)}`,
  };
  for (const [reason, textOf] of Object.entries(PAST_THE_LIMITS)) {
    it(`a file gets one message if ${reason}, and others go on`, async () => {
      const { client } = await start({ ...TSCONFIG, "bad.ts": textOf(), "good.ts": countKnown() });
      const bad = client.open("bad.ts");
      assert.deepEqual([await bad.lenses(), await bad.diagnostics(), await bad.hover(0)], [[], [], undefined]);
      await assertWorks(client.open("good.ts"));
      assert.deepEqual(client.messages, [`Loop Insight: bad.ts cannot be analyzed: ${reason}.`]);

      bad.replace(0, countKnown(), bad.text.length);
      assert.equal(await hasSafeHoist(bad), true);
    });
  }

  it("a function with too many loops gets one message, and keeps its lenses", async () => {
    const { client } = await start();
    const loops = "for (const x of xs) x;\n".repeat(MAX_LOOPS_IN_FUNCTION + 1);
    const editor = client.open("main.ts", `export function f(xs: number[]) {\n${loops}}\n`);
    assert.deepEqual([await editor.diagnostics(), (await editor.lenses()).length], [[], MAX_LOOPS_IN_FUNCTION + 1]);
    assert.deepEqual(client.messages, [
      "Loop Insight: main.ts cannot be analyzed: a function in it has more than 2,000 loops.",
    ]);
  });

  it("a closed file with an endless chain of calls does not take its project down", async () => {
    const { client } = await start({ ...TSCONFIG, "chain.ts": `f${"()".repeat(300_000)};`, "good.ts": countKnown() });
    await assertWorks(client.open("good.ts"));
    assert.deepEqual(client.messages, []);
  });

  it("questions about what is not open, not source, or not there", async () => {
    const { client } = await start();
    const textDocument = { uri: "file:///never/opened.ts" };
    client.notify("textDocument/didChange", {
      textDocument: { ...textDocument, version: 2 },
      contentChanges: [{ text: "" }],
    });
    client.notify("textDocument/didClose", { textDocument });
    assert.deepEqual(await client.request("textDocument/codeLens", { textDocument }), []);
    assert.deepEqual(await client.open("notes.md", "for (;;);", "markdown").lenses(), []);

    const editor = client.open("main.ts", countKnown());
    assert.equal(await editor.request("hover", { position: { line: 999, character: 999 } }), null);
    for (const command of ["loopInsight.unknown", ...Object.values(SERVER_COMMANDS)]) {
      await assert.rejects(client.request("workspace/executeCommand", { command, arguments: [7] }), {
        code: ErrorCodes.InvalidParams,
      });
    }
    await assertWorks(editor);
  });
});
