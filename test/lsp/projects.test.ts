import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { countKnown, hasSafeHoist, OPTIONS, servers, TSCONFIG, untilSafeHoist } from "./setting";

/** The hoist is safe exactly when the import leads to `ARRAY`. */
const importing = (path: string) => `import type { Ids } from "${path}";\n${countKnown("Ids")}`;
const ARRAY = "export type Ids = string[];";
const ITERATOR = "export type Ids = Generator<string>;";

describe("projects", () => {
  const start = servers();

  it("follows extends and paths from the nearest tsconfig.json", async () => {
    const { client } = await start({
      "tsconfig.json": { compilerOptions: { ...OPTIONS, paths: { ids: ["./far.ts"] } } },
      "far.ts": ITERATOR,
      "base.json": { compilerOptions: { ...OPTIONS, paths: { ids: ["./near.ts"] } } },
      "near.ts": ARRAY,
      "app/tsconfig.json": { extends: "../base.json" },
      "app/main.ts": importing("ids"),
      "main.ts": importing("ids"),
    });
    assert.equal(await hasSafeHoist(client.open("app/main.ts")), true);
    assert.equal(await hasSafeHoist(client.open("main.ts")), false);
  });

  it("finds a file through a solution's references, and reads a project that was never built", async () => {
    const { client } = await start({
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": {
        compilerOptions: { ...OPTIONS, paths: { ids: ["./lib/ids.ts"] } },
        include: ["app"],
        references: [{ path: "./lib" }],
      },
      "lib/tsconfig.json": { compilerOptions: { ...OPTIONS, composite: true, outDir: "out" } },
      "lib/ids.ts": ARRAY,
      "app/main.ts": importing("ids"),
    });
    assert.equal(await hasSafeHoist(client.open("app/main.ts")), true);
  });

  it("reads a jsconfig.json, and the types in JSDoc", async () => {
    const typed = `/** @param {string[]} users @param {import("ids").Ids} ids */\n`;
    const { client } = await start({
      "jsconfig.json": { compilerOptions: { ...OPTIONS, paths: { ids: ["./types/ids.d.ts"] } } },
      "types/ids.d.ts": ARRAY,
      "main.js": typed + countKnown().replaceAll(": string[]", ""),
    });
    assert.equal(await hasSafeHoist(client.open("main.js")), true);
  });

  it("puts a file that is imported but not listed in the project that imports it", async () => {
    const { client } = await start({
      "tsconfig.json": { compilerOptions: { ...OPTIONS, paths: { ids: ["./ids.ts"] } }, files: ["index.ts"] },
      "index.ts": `import "./main";`,
      "ids.ts": ARRAY,
      "main.ts": importing("ids"),
    });
    assert.equal(await hasSafeHoist(client.open("main.ts")), true);
  });

  it("gives loose and untitled files a strict project", async () => {
    const { client } = await start({ "ids.ts": ARRAY, "main.ts": importing("./ids") });
    assert.equal(await hasSafeHoist(client.open("main.ts")), true);
    assert.equal(await hasSafeHoist(client.open("untitled:Untitled-1", countKnown())), true);
    assert.equal(await hasSafeHoist(client.open("bin/script", `#!/usr/bin/env tsx\n${countKnown()}`)), true);
  });

  it("takes an open buffer over the disk, until it is closed", async () => {
    const { client } = await start({ ...TSCONFIG, "ids.ts": ARRAY, "main.ts": importing("./ids") });
    const main = client.open("main.ts");
    await untilSafeHoist(client, main, true);
    const ids = client.open("ids.ts");
    ids.replace(ARRAY, ITERATOR);
    assert.deepEqual(await main.actions("new Set", ["quickfix"]), []);
    await untilSafeHoist(client, main, false);
    ids.close();
    await untilSafeHoist(client, main, true);
  });

  it("notices that a closed file is changed, deleted, created and renamed", async () => {
    const { client, folder } = await start({ ...TSCONFIG, "lib/ids.ts": ARRAY, "main.ts": importing("./lib/ids") });
    const main = client.open("main.ts");
    const steps = [
      () => folder.write("lib/ids.ts", ITERATOR),
      () => folder.write("lib/ids.ts", ARRAY),
      () => folder.remove("lib"),
      () => folder.write("lib/ids/index.ts", ARRAY),
      () => renameSync(folder.path("lib"), folder.path("old")),
      () => renameSync(folder.path("old"), folder.path("lib")),
    ];
    await untilSafeHoist(client, main, true);
    for (const [index, step] of steps.entries()) {
      step();
      await untilSafeHoist(client, main, index % 2 === 1);
    }
  });

  it("notices a new file that nothing imports", async () => {
    const { client, folder } = await start({ ...TSCONFIG, "main.ts": countKnown("Ids") });
    const main = client.open("main.ts");
    await untilSafeHoist(client, main, false);
    folder.write("deep/down/globals.d.ts", "type Ids = string[];");
    await untilSafeHoist(client, main, true);
  });

  it("notices that a file in another package comes to override a method", async () => {
    const table = `export class Table { all: string[] = []; ids() { return this.all; } }\n`;
    const loop = "export const f = (xs: string[], table: Table) => xs.filter((x) => new Set(table.ids()).has(x));";
    const override = `import { Table } from "../core/main";\nclass Other extends Table { ids() { return [Date()]; } }`;
    const { client, folder } = await start({
      ".git/HEAD": "",
      "core/tsconfig.json": { compilerOptions: OPTIONS },
      "core/main.ts": table + loop,
      "app/old.ts": "",
    });
    const main = client.open("core/main.ts");
    await untilSafeHoist(client, main, true);
    for (const name of ["app/old.ts", "app/new.ts"]) {
      folder.write(name, override);
      await untilSafeHoist(client, main, false);
      folder.write(name, "");
      await untilSafeHoist(client, main, true);
    }
  });

  it("notices that a configuration is created, and that its base changes", async () => {
    const { client, folder } = await start({ "a.ts": ARRAY, "b.ts": ITERATOR, "src/main.ts": importing("ids") });
    const main = client.open("src/main.ts");
    const pointAt = (file: string) =>
      folder.write("base.json", { compilerOptions: { ...OPTIONS, paths: { ids: [file] } } });
    await untilSafeHoist(client, main, false);
    pointAt("./a.ts");
    folder.write("tsconfig.json", { extends: "./base.json" });
    await untilSafeHoist(client, main, true);
    pointAt("./b.ts");
    await untilSafeHoist(client, main, false);
  });

  it("notices a package that is installed", async () => {
    const { client, folder } = await start({ ...TSCONFIG, "main.ts": importing("ids") });
    const main = client.open("main.ts");
    await untilSafeHoist(client, main, false);
    folder.write("node_modules/ids/index.d.ts", ARRAY);
    await untilSafeHoist(client, main, true);
  });

  it("runs none of the workspace's code", async () => {
    const { client } = await start({
      "tsconfig.json": { compilerOptions: { ...OPTIONS, plugins: [{ name: "plugin" }] } },
      "node_modules/plugin/index.js": "process.exit(3);",
      "node_modules/typescript/index.js": "process.exit(3);",
      "main.ts": countKnown(),
    });
    assert.equal(await hasSafeHoist(client.open("main.ts")), true);
    assert.deepEqual(client.messages, []);
  });
});
