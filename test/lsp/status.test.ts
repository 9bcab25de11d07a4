import assert from "node:assert/strict";
import { STATUS_NOTIFICATION, type StatusNotice } from "../../shared/status";
import type { Editor } from "../support/lsp-client";
import { countKnown, servers, TSCONFIG } from "./setting";

describe("the status of a file's types", () => {
  const start = servers();

  it("says how they stand and why, and follows what the user does about it", async () => {
    const files = { ...TSCONFIG, "broken/tsconfig.json": "{", "broken/a.ts": countKnown() };
    const { client, folder } = await start(files, { initializationOptions: { showsStatus: true } });
    /** The next status of the document that `act` gives. */
    const after = async (act: () => Editor) => {
      const [from, { uri }] = [client.received.length, act()];
      const { state, reason } = await client.waitFor<StatusNotice>(STATUS_NOTIFICATION, (it) => it.uri === uri, from);
      return `${state}: ${reason}`;
    };

    const main = client.open("src/main.ts", "");
    assert.match(await after(() => main), /^idle: .*no loop/);
    const importing = `import "./style.css";\nimport type { Ids } from "ids";\n${countKnown("Ids")}`;
    assert.match(await after(() => (main.replace(0, importing), main)), /^missing: 1 import .*"ids".*not installed/);
    const install = () => folder.write("node_modules/ids/index.d.ts", "export type Ids = string[];");
    assert.equal(await after(() => (install(), main)), "ready: Types come from ../tsconfig.json.");

    assert.match(await after(() => client.open("broken/a.ts")), /^missing: .*tsconfig\.json:1: '}' expected/);
    assert.match(await after(() => client.open("untitled:a", countKnown())), /^ready: No tsconfig\.json/);
    assert.match(
      await after(() => client.open("deep.ts", `for (;;) ${"[".repeat(200_000)}`)),
      /^missing: .*nested too deeply/,
    );
    assert.match(await after(() => (client.configure({ exclude: ["src"] }), main)), /^off: .*exclude/);
  });
});
