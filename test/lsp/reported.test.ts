import assert from "node:assert/strict";
import { type Reported, REPORTED_REQUEST } from "../../shared/ranking";
import { countKnown, servers } from "./setting";

describe("what is reported about a document, for the editor's list", () => {
  const start = servers();

  it("is its findings, suggestions and costly loops, as the text and the settings are now", async () => {
    const { client } = await start();
    const assumed = countKnown().replace("countKnown", "logged").replace("total++", "log()");
    const editor = client.open("main.ts", `${countKnown()}${assumed}declare function log(): void;`);
    const summary = async (uri = editor.uri) => {
      const reported = await client.request<Reported | null>(REPORTED_REQUEST, { uri });
      const entries = reported?.entries.map(({ standing, finding }) => `${standing} ${finding.line}:${finding.column}`);
      return reported && [...entries!, ...reported.loops.map(({ loop }) => `${loop.cost} ${loop.line}`)];
    };
    assert.deepEqual(await summary(), ["finding 4:9", "suggestion 11:9", "O(users × ids) 3", "O(users × ids) 10"]);

    const [fix] = await editor.actions("new Set");
    editor.replace(0, editor.textAfter(fix.edit), editor.text.length);
    assert.deepEqual(await summary(), ["suggestion 12:9", "O(users × ids) 11"]);

    client.configure({ enable: false });
    assert.deepEqual(await summary(), []);
    assert.equal(await summary("file:///not/open.ts"), null);
  });
});
