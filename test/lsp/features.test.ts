import assert from "node:assert/strict";
import { type ApplyWorkspaceEditParams, DiagnosticSeverity, type TextDocumentEdit } from "vscode-languageserver/node";
import { HOIST_ALL_KIND, SERVER_COMMANDS } from "../../shared/commands";
import { countKnown, hasSafeHoist, servers, TSCONFIG, untilSafeHoist } from "./setting";

const ONE_OF_EACH_PAYOFF = `export function f(words: string[], ids: string[], pattern: string, a: number, b: number) {
  let total = 0;
  for (const word of words) {
    if (new Set(ids).has(word)) total++;
    if (pattern.split(",").join(" ") === word) total += a * b;
  }
  return total;
}`;

describe("lenses", () => {
  const start = servers();

  it("give depth at once, and add what the types say when they are there", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", countKnown());
    assert.deepEqual(await editor.lensTitles(), ["depth 1"]);
    await client.waitFor("workspace/codeLens/refresh");
    assert.deepEqual(await editor.lensTitles(), ["depth 1 · O(users × ids) · 1 hoistable"]);
  });

  it("neither vanish nor jump while a line is typed", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", countKnown() + countKnown().replace("countKnown", "again"));
    await editor.diagnostics();
    const summary = async () =>
      (await editor.lenses()).map(({ range, command }) => [range.start.line, command?.title.slice(0, 7)]);
    const before = await summary();
    let caret = editor.offsetOf("total++;") + "total++;".length;
    for (const character of ' if (user === "a" && ids[0]) { total += f("x", (y) => y); } /* c */ g(`t`);') {
      editor.replace(caret++, character);
      assert.deepEqual(await summary(), before, editor.text);
    }
  });

  it("are on a callback only when it is nested, holds a loop or has something to hoist", async () => {
    const { client } = await start();
    const editor = client.open(
      "main.ts",
      `export function f(rows: number[][], tree: { map(visit: () => void): void }) {
        rows.map((row) => row.length);
        rows.forEach((row) => row.some((cell) => cell > 0));
        tree.map(() => { for (const row of rows) row.pop(); });
        return;
        while (rows.length) rows.pop();
      }`,
    );
    await editor.diagnostics();
    assert.deepEqual(
      (await editor.lenses()).map(({ range, command }) => `${editor.textAt(range)}: ${command?.title}`),
      ["forEach: depth 1", "some: depth 2", "for: depth 1", "while: never repeats · unreachable"],
    );
  });

  it("count the fixes that the settings show", async () => {
    const { client } = await start({ ...TSCONFIG, "off/loop-insight.json": { rules: { invariant: "off" } } });
    const editor = client.open("main.ts", ONE_OF_EACH_PAYOFF);
    for (const [minPayoff, count] of Object.entries({ low: 3, medium: 2, high: 1 })) {
      client.configure({ minPayoff });
      assert.equal((await editor.diagnostics()).length, count, minPayoff);
      assert.match((await editor.lensTitles())[0], new RegExp(` ${count} hoistable$`));
    }
    const off = client.open("off/main.ts", countKnown());
    assert.deepEqual([await off.diagnostics(), await off.lensTitles()], [[], ["depth 1 · O(users × ids)"]]);
  });

  it("are absent from a file that asks to be ignored", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", `// loop-insight-ignore-file\n${countKnown()}`);
    assert.deepEqual([await editor.lenses(), await editor.diagnostics()], [[], []]);
  });
});

describe("diagnostics", () => {
  const start = servers();

  it("are as loud as the finding deserves", async () => {
    const { client } = await start();
    const editor = client.open(
      "main.ts",
      `export function f(words: string[], ids: string[], text: string, a: number, b: number) {
        let total = 0;
        for (const word of words) {
          if (new Set(ids).has(word)) total++;
          if (text.split(",").join(" ") === word) total += a * b;
        }
        while (a < b) total++;
        return total;
      }`,
    );
    assert.deepEqual(
      (await editor.diagnostics()).map(({ range, severity, source, code }) => [
        editor.textAt(range),
        severity,
        source,
        code,
      ]),
      [
        ["new Set(ids)", DiagnosticSeverity.Information, "loop-insight", "invariant"],
        ['text.split(",").join(" ")', DiagnosticSeverity.Hint, "loop-insight", "invariant"],
        ["a < b", DiagnosticSeverity.Warning, "loop-insight", "endless-loop"],
      ],
    );
  });

  it("are pushed after an edit, and cleared when the file closes", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", countKnown());
    await untilSafeHoist(client, editor, true);
    editor.replace("total++", "ids.pop()");
    await untilSafeHoist(client, editor, false);
    editor.replace("ids.pop()", "total++");
    await untilSafeHoist(client, editor, true);
    editor.close();
    await untilSafeHoist(client, editor, false);
  });
});

describe("hovers and fixes", () => {
  const start = servers();
  const TWO = countKnown() + countKnown().replace("countKnown", "again");

  it("explain an invariant and a loop, and nothing else", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", countKnown());
    assert.match((await editor.hover("new Set"))!, /invariant/i);
    assert.match((await editor.hover("for ("))!, /depth 1/i);
    assert.equal(await editor.hover("return"), undefined);
  });

  it("offer a preferred quick fix for the version that was asked about", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", countKnown());
    editor.replace(0, "\n");
    const diagnostics = await editor.diagnostics();
    const [fix] = await editor.actions("new Set", ["quickfix"], diagnostics);
    assert.deepEqual([fix.kind, fix.isPreferred, fix.diagnostics], ["quickfix", true, diagnostics]);
    assert.deepEqual((fix.edit?.documentChanges?.[0] as TextDocumentEdit).textDocument, {
      uri: editor.uri,
      version: 2,
    });
    assert.match(editor.textAfter(fix.edit), /const (\w+) = new Set\(ids\);\n {2}for [^]*\1\.has\(user\)/);
  });

  it("offer an assumed hoist as a refactoring, outside hoist-all", async () => {
    const { client } = await start();
    const editor = client.open(
      "main.ts",
      `declare function log(ids: string[]): void;\n${countKnown().replace("total++", "log(ids)")}`,
    );
    assert.deepEqual(
      (await editor.actions("new Set")).map(({ kind, isPreferred }) => [kind, isPreferred]),
      [["refactor.extract", undefined]],
    );
    assert.deepEqual(await editor.actions("new Set", ["quickfix", "source"]), []);
  });

  it("hoist all as a source action, but not as a fix on save", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", TWO);
    assert.deepEqual(await editor.actions(0, ["source.fixAll"]), []);
    const [all] = await editor.actions(0, ["source"]);
    assert.deepEqual([all.kind, all.title], [HOIST_ALL_KIND, "Hoist all in file (2 fixes)"]);
    assert.equal(await hasSafeHoist(editor), true);
    editor.replace(0, editor.textAfter(all.edit), editor.text.length);
    assert.deepEqual([await editor.diagnostics(), await editor.actions(0, [HOIST_ALL_KIND])], [[], []]);
  });

  it("hoist all as a command", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", TWO);
    const run = () =>
      client.request("workspace/executeCommand", {
        command: SERVER_COMMANDS.hoistAllInDocument,
        arguments: [editor.uri],
      });
    await run();
    const [{ edit }] = client.all<ApplyWorkspaceEditParams>("workspace/applyEdit");
    assert.equal(editor.textAfter(edit).match(/= new Set/g)?.length, 2);
    editor.replace(0, editor.textAfter(edit), editor.text.length);
    await run();
    assert.deepEqual(client.messages, ["There is nothing to hoist in this file."]);
  });
});

describe("settings", () => {
  const start = servers();
  const NESTED = countKnown().replace("total++;", "for (const id of ids) total += id.length + users.length * 2;");

  it("take effect without a restart", async () => {
    const { client } = await start({ ...TSCONFIG, "src/main.ts": NESTED });
    const editor = client.open("src/main.ts");
    const under = async (settings: object) => {
      client.configure(settings);
      const [diagnostics, lenses] = [await editor.diagnostics(), await editor.lenses()];
      return { diagnostics: diagnostics.length, lenses: lenses.length, hover: !!(await editor.hover("new Set")) };
    };
    const [usual, off] = [
      { diagnostics: 1, lenses: 2, hover: true },
      { diagnostics: 0, lenses: 0, hover: false },
    ];
    assert.deepEqual(await under({}), usual);
    assert.deepEqual(await under({ enable: false }), off);
    assert.deepEqual(await under({ codeLens: { enable: false } }), { ...usual, lenses: 0 });
    assert.deepEqual(await under({ codeLens: { minDepth: 2 } }), { ...usual, lenses: 1 });
    assert.ok((await under({ minPayoff: "low" })).diagnostics > 1);
    assert.deepEqual(await under({ exclude: ["src/*.ts"] }), off);
    assert.deepEqual(await under({ exclude: ["src"] }), off);
    assert.deepEqual(await under({ exclude: ["*.ts"] }), off);
    assert.deepEqual(await under({ exclude: ["*.ts", "!src\\main.ts"] }), usual);
  });

  it("reach the editor unasked", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", countKnown());
    await untilSafeHoist(client, editor, true);
    await editor.lenses();
    const seen = client.received.length;
    client.configure({ enable: false });
    await untilSafeHoist(client, editor, false);
    await client.waitFor("workspace/codeLens/refresh", undefined, seen);
  });

  it("name a wrong value once, and go on with the default", async () => {
    const { client } = await start(TSCONFIG, { settings: { minPayoff: "huge" } });
    assert.equal(await hasSafeHoist(client.open("a.ts", countKnown())), true);
    assert.equal(await hasSafeHoist(client.open("b.ts", countKnown())), true);
    assert.deepEqual(client.messages, [
      'Loop Insight: loopInsight.minPayoff must be one of low, medium, high, but is "huge".',
    ]);
  });
});
