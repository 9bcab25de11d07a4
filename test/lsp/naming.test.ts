import assert from "node:assert/strict";
import type * as lsp from "vscode-languageserver/node";
import { editWithNaming } from "../../server/lsp/edits";
import { OpenDocument } from "../../server/lsp/open-document";
import { RULE_DESCRIPTIONS } from "../../server/report/catalog";
import type { NewName } from "../../shared/requests";
import { type Editor, USUAL_CAPABILITIES } from "../support/lsp-client";
import { servers, TSCONFIG } from "./setting";
import { SHAPES } from "./shapes";

const capabilities = {
  ...USUAL_CAPABILITIES,
  workspace: { workspaceEdit: { documentChanges: true, snippetEditSupport: true } },
};

const editsOf = ({ edit }: Pick<lsp.CodeAction, "edit">) => (edit?.documentChanges?.[0] as lsp.TextDocumentEdit).edits;
const snippetsOf = (action: Pick<lsp.CodeAction, "edit">) =>
  editsOf(action).flatMap((edit) => ("snippet" in edit ? edit : []));

/** The text once VS Code has applied the action and the user has typed `typed`. */
function afterTyping(editor: Editor, action: lsp.CodeAction, typed: string): string {
  if (action.command) {
    const [{ name, starts }] = action.command.arguments as [NewName];
    const lines = editor.textAfter(action.edit).split("\n");
    for (const { line, character } of starts.toReversed()) {
      lines[line] = lines[line].slice(0, character) + typed + lines[line].slice(character + name.length);
    }
    return lines.join("\n");
  }
  const edits = snippetsOf(action).map(({ range, snippet }) => {
    const [indentation] = /^\s*/.exec(editor.textAt({ start: { ...range.start, character: 0 }, end: range.start }))!;
    const text = snippet.value.replace(/\\(.)|\$\{1:\w+\}/g, (_, escaped) => escaped ?? typed);
    return { range, newText: text.replaceAll("\n", `\n${indentation}`) };
  });
  return editor.textAfter({ changes: { [editor.uri]: edits } });
}

describe("naming a fix", () => {
  const start = servers();

  it("works for every shape in VS Code, while other editors get plain edits", async () => {
    const ours = await start(TSCONFIG, {
      capabilities,
      name: "code-server",
      initializationOptions: { selectsNames: true },
    });
    const zed = await start(TSCONFIG, { capabilities, name: "Zed" });
    const ways = new Set<string>();
    for (const [shape, text] of Object.entries(SHAPES)) {
      const [editor, other] = [ours, zed].map(({ client }) => client.open(`${shape}.ts`, text));
      const [[fix], [plain]] = [await editor.actions("new Set"), await other.actions("new Set")];
      assert.deepEqual([snippetsOf(plain), plain.command], [[], undefined], shape);

      const fixed = other.textAfter(plain.edit);
      const [, name] = /(?:const|let) (\w+)(?: = new|:)/.exec(fixed)!;
      assert.equal(afterTyping(editor, fix, "known"), fixed.replaceAll(name, "known"), shape);
      ways.add(fix.command ? "a command" : "a snippet");
    }
    assert.equal(ways.size, 2);
  });

  it("works for the example of every rule whose fix declares a variable", async () => {
    const { client } = await start(TSCONFIG, { capabilities, initializationOptions: { selectsNames: true } });
    const plainClient = (await start(TSCONFIG, { capabilities, name: "Zed" })).client;
    const named: string[] = [];
    for (const { id, documentation } of RULE_DESCRIPTIONS) {
      const [editor, other] = [client, plainClient].map((each) => each.open(`${id}.ts`, documentation.before));
      const report = (await editor.diagnostics()).find(({ code }) => code === id);
      if (!report) continue;
      const question = { range: report.range, context: { diagnostics: [], only: ["quickfix", "refactor.extract"] } };
      const [[fix], [plain]] = await Promise.all(
        [editor, other].map((each) => each.request<lsp.CodeAction[]>("codeAction", question)),
      );
      const fixed = plain ? other.textAfter(plain.edit) : other.text;
      const declared = [...fixed.matchAll(/(?:const|let) (\w+)/g)].map(([, name]) => new RegExp(`\\b${name}\\b`, "g"));
      const renamings = declared
        .filter((name) => other.text.search(name) < 0)
        .map((name) => fixed.replace(name, "typed"));
      if (renamings.length === 0) continue;
      const result = afterTyping(editor, fix, "typed");
      assert.ok(renamings.includes(result), `${id}:\n${result}`);
      named.push(id);
    }
    assert.ok(named.length >= 5, String(named));
  });

  it("works for a sort key, which is a property", async () => {
    const { client } = await start(TSCONFIG, { capabilities, initializationOptions: { selectsNames: true } });
    const editor = client.open(
      "main.ts",
      "export const f = (rows: { day: string }[]) =>\n  [...rows].sort((a, b) => Date.parse(a.day) - Date.parse(b.day));\n",
    );
    const [fix] = await editor.actions("Date.parse");
    assert.match(afterTyping(editor, fix, "time"), /, time: Date\.parse\(.*a\.time - b\.time/s);
  });

  it("keeps two new names apart", () => {
    const document = new OpenDocument("untitled:a", "typescript", 1, "f();\ng();");
    const newNames = [
      { start: 0, end: 1 },
      { start: 3, end: 4 },
    ];
    const edits = [
      { start: 2, end: 2, text: "a, b", newNames },
      { start: 7, end: 7, text: "b, a", newNames },
    ];
    const by = (takesSnippets: boolean) =>
      editWithNaming(document, edits, { takesVersionedEdits: true, takesSnippets, selectsNames: true });

    assert.deepEqual(
      snippetsOf(by(true)).map(({ snippet }) => snippet.value),
      ["${1:a}, ${2:b}", "${2:b}, ${1:a}"],
    );
    assert.deepEqual(by(false).command?.arguments, [
      {
        uri: "untitled:a",
        name: "a",
        starts: [
          { line: 0, character: 2 },
          { line: 1, character: 5 },
        ],
      },
    ]);
  });
});
