// These look at the order of answers, never at a clock.
import assert from "node:assert/strict";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver/node";
import { countKnown, servers } from "./setting";

type Progress = { value: { kind: string } };

describe("scheduling", () => {
  const start = servers();

  it("answers lenses before the project has loaded, and shows the progress of loading", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", countKnown());
    const order: string[] = [];
    await Promise.all([
      editor.hover("new Set").then(() => order.push("hover")),
      editor.lenses().then(() => order.push("lenses")),
    ]);
    assert.deepEqual(order, ["lenses", "hover"]);
    await client.waitFor<Progress>("$/progress", ({ value }) => value.kind === "end");
    assert.deepEqual(
      client.all<Progress>("$/progress").map(({ value }) => value.kind),
      ["begin", "end"],
    );
  });

  it("drops a question about a text that has changed since", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", countKnown());
    const [hover, fixes] = [editor.hover("new Set"), editor.actions("new Set")];
    editor.replace(0, "\n");
    await Promise.all([hover, fixes].map((reply) => assert.rejects(reply, { code: LSPErrorCodes.ContentModified })));
    assert.match((await editor.hover("new Set"))!, /invariant/i);
  });

  it("honours a cancellation while the types are busy", async () => {
    const { client } = await start();
    const editor = client.open("main.ts", countKnown());
    const cancellation = new CancellationTokenSource();
    const hover = editor.request("hover", { position: editor.positionOf("new Set") }, cancellation.token);
    await editor.lenses();
    cancellation.cancel();
    await assert.rejects(hover, { code: LSPErrorCodes.RequestCancelled });
    assert.deepEqual(client.all("textDocument/publishDiagnostics"), []);
  });

  it("answers the user before it finishes background work", async () => {
    const { client } = await start();
    const many = Array.from({ length: 500 }, (_, i) => countKnown().replace("countKnown", `count${i}`));
    const editor = client.open("main.ts", many.join(""));
    await client.waitFor<Progress>("$/progress", ({ value }) => value.kind === "end");
    assert.match((await editor.hover("new Set"))!, /invariant/i);
    assert.deepEqual(client.all("textDocument/publishDiagnostics"), []);
    assert.equal((await editor.diagnostics()).length, many.length);
  });
});
