import assert from "node:assert/strict";
import { mkdirSync, renameSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Folder } from "../support/folder";
import { LspClient } from "../support/lsp-client";
import { countKnown, hasSafeHoist, servers, TSCONFIG, untilSafeHoist } from "./setting";

/** The hoist is safe exactly when the import leads to `ARRAY`. */
const importing = (path: string) => `import type { Ids } from "${path}";\n${countKnown("Ids")}`;
const ARRAY = "export type Ids = string[];";
const ITERATOR = "export type Ids = Generator<string>;";

describe("paths", () => {
  const start = servers();
  let disk: Folder;
  afterEach(() => disk?.remove());

  /** A client that watches no files, on a link to a monorepo whose package `ids` is itself linked into node_modules. */
  async function startOnLink(files: Record<string, string>, settings?: object) {
    disk = new Folder({ "real/tsconfig.json": TSCONFIG["tsconfig.json"], "real/ids/index.ts": ARRAY, ...files });
    mkdirSync(disk.path("real/node_modules"));
    symlinkSync("../ids", disk.path("real/node_modules/ids"));
    symlinkSync("real", disk.path("link"));
    return (await start({}, { root: disk.path("link"), settings })).client;
  }

  it("in a workspace that is opened through a link, edits and changes on the disk reach the files that import them", async () => {
    const client = await startOnLink({ "real/main.ts": importing("ids") });
    const main = client.open("main.ts");
    await untilSafeHoist(client, main, true);
    const ids = client.open("ids/index.ts");
    ids.replace(ARRAY, ITERATOR);
    await untilSafeHoist(client, main, false);
    ids.close();
    await untilSafeHoist(client, main, true);
    disk.write("link/ids/index.ts", ITERATOR);
    await untilSafeHoist(client, main, false);
  });

  it("there, a hover leads through the link too, and patterns hold for either spelling", async () => {
    const files = {
      "real/grow.ts": "export function grow(ids: string[]) {\n  ids.push('');\n}\n",
      "real/main.ts": `import { grow } from "./grow";\n${countKnown().replace("total++", "grow(ids)")}`,
      "real/gen/a.ts": countKnown(),
    };
    const client = await startOnLink(files, { exclude: ["/gen"] });
    const hover = await client.open("main.ts").hover("new Set");
    assert.ok(hover?.includes(`(${pathToFileURL(disk.path("link/grow.ts"))}#L2)`), hover);
    for (const path of ["link/gen/a.ts", "real/gen/a.ts"])
      assert.deepEqual(await client.open(disk.path(path)).lenses(), []);
  });

  it("a link that is pointed elsewhere is noticed, and so is unsaved text behind one", async () => {
    const client = await startOnLink({ "real/a.ts": importing("./file"), "one.ts": ITERATOR, "two.ts": ARRAY });
    symlinkSync("../one.ts", disk.path("real/file.ts"));
    const editor = client.open("a.ts");
    await untilSafeHoist(client, editor, false);
    symlinkSync("../two.ts", disk.path("real/next"));
    renameSync(disk.path("real/next"), disk.path("real/file.ts"));
    await untilSafeHoist(client, editor, true);
    client.open(disk.path("two.ts")).replace(ARRAY, ITERATOR);
    await untilSafeHoist(client, editor, false);
  });

  it("a change behind a link to a file or a folder is noticed, and so is a file that is saved by a rename", async () => {
    const client = await startOnLink({
      "real/a.ts": importing("./file"),
      "real/b.ts": importing("./folder/ids"),
      "outside/file.ts": ARRAY,
      "outside/folder/ids.ts": ARRAY,
    });
    symlinkSync("../outside/file.ts", disk.path("real/file.ts"));
    symlinkSync("../outside/folder", disk.path("real/folder"));
    for (const [name, target] of [
      ["b.ts", "outside/folder/ids.ts"],
      ["a.ts", "outside/file.ts"],
    ]) {
      const editor = client.open(name);
      await untilSafeHoist(client, editor, true);
      disk.write(target, ITERATOR);
      await untilSafeHoist(client, editor, false);
      disk.write("outside/temporary", ARRAY);
      renameSync(disk.path("outside/temporary"), disk.path(target));
      await untilSafeHoist(client, editor, true);
    }
  });

  it("where the system gives no watchers, the folders are polled", async () => {
    disk = new Folder({
      ...TSCONFIG,
      "ids.ts": ARRAY,
      "main.ts": importing("./ids"),
      "no-watchers.cjs": `require("fs").watch = () => { throw new Error("ENOSPC: no watchers are left"); };`,
    });
    // Unlike the server's own arguments, these reach its threads.
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(disk.path("no-watchers.cjs"))}` };
    const client = await LspClient.start({ root: disk.root, env });
    try {
      const main = client.open("main.ts");
      await untilSafeHoist(client, main, true);
      disk.write("ids.ts", ITERATOR);
      await untilSafeHoist(client, main, false);
      assert.match(client.errors.join("\n"), /^.* is polled instead: .*ENOSPC.*$/);
    } finally {
      await client.stop();
    }
  });

  it("a drive letter may come in either case", async () => {
    const { client } = await start(
      {},
      { settings: { exclude: ["/gen"] }, capabilities: { workspace: { configuration: true, workspaceFolders: true } } },
    );
    const added = [{ uri: "file:///C:/app", name: "app" }];
    client.notify("workspace/didChangeWorkspaceFolders", { event: { added, removed: [] } });
    assert.deepEqual(await client.open("file:///c%3A/app/gen/a.ts", countKnown()).lenses(), []);

    const editor = client.open("file:///C:/app/main.ts", "");
    const textDocument = { uri: "file:///c%3A/app/main.ts", version: 2 };
    client.notify("textDocument/didChange", { textDocument, contentChanges: [{ text: countKnown() }] });
    await untilSafeHoist(client, editor, true);
    client.notify("textDocument/didClose", { textDocument });
    assert.equal(await hasSafeHoist(editor), false);
  });
});
