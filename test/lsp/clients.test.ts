import assert from "node:assert/strict";
import type * as lsp from "vscode-languageserver/node";
import { CLIENT_COMMANDS } from "../../shared/commands";
import { countKnown, hasSafeHoist, servers, TSCONFIG, untilSafeHoist } from "./setting";

describe("editors of all kinds", () => {
  const start = servers();
  const declaring = (capabilities: lsp.ClientCapabilities) => start(TSCONFIG, { capabilities });

  it("one that declares nothing gets nothing but the basics", async () => {
    const { client } = await declaring({});
    const editor = client.open("main.ts", countKnown());
    await editor.lenses();
    await untilSafeHoist(client, editor, true);
    const hover = await editor.request<{ contents: lsp.MarkupContent }>("hover", {
      position: editor.positionOf("new Set"),
    });
    assert.equal(hover.contents.kind, "plaintext");
    assert.doesNotMatch(hover.contents.value, /\*\*|```/);
    assert.deepEqual(await editor.actions("new Set"), []);
    client.configure({ enable: false });
    await untilSafeHoist(client, editor, false);

    assert.equal(client.capabilities.diagnosticProvider, undefined);
    assert.deepEqual([...new Set(client.received.map(({ method }) => method))], ["textDocument/publishDiagnostics"]);
    assert.deepEqual(Object.keys(client.received[0].params), ["uri", "diagnostics"]);
  });

  it("one without versioned edits gets plain changes", async () => {
    const { client } = await declaring({
      textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } },
    });
    const editor = client.open("main.ts", countKnown());
    const [fix] = await editor.actions("new Set");
    assert.deepEqual([Object.keys(fix.edit!), fix.isPreferred], [["changes"], undefined]);
    assert.match(editor.textAfter(fix.edit), /= new Set/);
  });

  it("one that knows only commands gets fixes as commands, which refuse a text that has changed", async () => {
    const { client } = await declaring({ workspace: { applyEdit: true } });
    const editor = client.open("main.ts", countKnown());
    const [command] = await editor.actions("new Set");
    const applied = () => client.all<lsp.ApplyWorkspaceEditParams>("workspace/applyEdit");
    await client.request("workspace/executeCommand", command);
    assert.match(editor.textAfter(applied()[0].edit), /= new Set/);

    editor.replace(0, "\n");
    await client.request("workspace/executeCommand", command);
    assert.equal(applied().length, 1);
    assert.deepEqual(client.messages, ["Nothing was changed: the text has been edited since."]);
  });

  it("a click on a lens explains the loop, unless the editor can show its graph", async () => {
    const { client } = await start();
    const [{ command }] = await client.open("main.ts", countKnown()).lenses();
    assert.ok(client.capabilities.executeCommandProvider?.commands.includes(command!.command));
    await client.request("workspace/executeCommand", command!);
    assert.match(client.messages[0], /depth 1/i);

    const ours = await start(TSCONFIG, { initializationOptions: { showsFlowGraphs: true } });
    const [lens] = await ours.client.open("main.ts", countKnown()).lenses();
    assert.equal(lens.command?.command, CLIENT_COMMANDS.showFlowGraph);
  });

  it("one that pulls diagnostics is not pushed any, and is told when to pull again", async () => {
    const { client, folder } = await declaring({
      textDocument: { diagnostic: {} },
      workspace: { diagnostics: { refreshSupport: true } },
    });
    folder.write("ids.d.ts", "type Ids = string[];");
    const editor = client.open("main.ts", countKnown("Ids"));
    folder.write("main.ts", editor.text);
    assert.ok(client.capabilities.diagnosticProvider);
    assert.equal(await hasSafeHoist(editor), true);
    folder.write("ids.d.ts", "type Ids = Generator<string>;");
    await client.waitFor("workspace/diagnostic/refresh");
    assert.equal(await hasSafeHoist(editor), false);
    assert.deepEqual(client.all("textDocument/publishDiagnostics"), []);
  });

  it("one that could pull diagnostics, but cannot be told when, is pushed them", async () => {
    const { client } = await declaring({ textDocument: { diagnostic: {} } });
    assert.equal(client.capabilities.diagnosticProvider, undefined);
    await untilSafeHoist(client, client.open("main.ts", countKnown()), true);
  });

  it("one that registers capabilities is asked for settings and file events", async () => {
    const dynamic = { dynamicRegistration: true };
    const { client } = await declaring({
      workspace: { didChangeConfiguration: dynamic, didChangeWatchedFiles: dynamic },
    });
    for (const wanted of ["workspace/didChangeConfiguration", "workspace/didChangeWatchedFiles"]) {
      await client.waitFor<lsp.RegistrationParams>(
        "client/registerCapability",
        (it) => it.registrations[0].method === wanted,
      );
    }
    assert.equal(client.all("client/registerCapability").length, 2);
  });
});
