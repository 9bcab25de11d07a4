import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { BIN, Sandbox, tsconfig, WASTEFUL } from "./support";

const CACHE = "node_modules/.cache/loop-insight";

const FILES = {
  "package.json": "{}",
  "node_modules/ids/index.d.ts": "export type Ids = string[];",
  "lib.ts": `export function other(): number { return 1; }
export function size(ids: string[]): number { return new Set(ids).size; }
export const last = (): number => 2;\n`,
  "caller.ts": `import { size } from "./lib";
export const shares = (rows: number[], ids: string[]) => rows.map((row) => row / size(ids));\n`,
  "typed.ts": `import type { Ids } from "ids";\n${WASTEFUL.replace("vipIds: string[]", "vipIds: Ids")}`,
  "apart.ts": WASTEFUL,
};

function cacheFilesOf(box: Sandbox): string[] {
  return readdirSync(box.path(CACHE)).map((name) => join(box.path(CACHE), name));
}

/** Renames a rule in the cache, so that a finding shows where it came from. */
function markCache(box: Sandbox): void {
  for (const path of cacheFilesOf(box)) {
    const content = gunzipSync(readFileSync(path)).toString("latin1").replaceAll("invariant", "fromcache");
    writeFileSync(path, gzipSync(Buffer.from(content, "latin1")));
  }
}

/** For each file with a finding, whether that is from the cache. */
function originsIn(box: Sandbox, ...args: string[]) {
  if (existsSync(box.path(CACHE))) markCache(box);
  const { findings } = box.check(...args);
  return Object.fromEntries(findings.map(({ file, rule }) => [file, rule === "fromcache" ? "cached" : "fresh"]));
}

const edit = (box: Sandbox, file: string, before: string, after: string) =>
  box.write(file, box.text(file).replace(before, after));

const all = (origin: string) => ({ "apart.ts": origin, "caller.ts": origin, "typed.ts": origin });

describe("the cache of the command line", () => {
  it("keeps what an edit in a function leaves alone, and drops the rest", () => {
    const box = Sandbox.project(FILES);
    assert.deepEqual(originsIn(box), all("fresh"));
    box.write("report.json", "{}");
    assert.deepEqual(originsIn(box), all("cached"));
    assert.deepEqual(originsIn(box, "--no-cache"), all("fresh"));

    // This moves the callee, by more than its length.
    edit(box, "lib.ts", "return 1;", `return 1${" + 1".repeat(40)};`);
    assert.deepEqual(originsIn(box), all("cached"));
    edit(box, "lib.ts", ".size;", ".size + Math.random();");
    assert.deepEqual(originsIn(box), { "apart.ts": "cached", "typed.ts": "cached" });
    edit(box, "lib.ts", "(): number => 2", "(): unknown => 2");
    assert.deepEqual(originsIn(box), { "apart.ts": "fresh", "typed.ts": "fresh" });
  });

  it("drops all after a change to a package, the configuration, the files that there are, or our own build", () => {
    const box = Sandbox.project(FILES);
    originsIn(box, "apart.ts", "typed.ts");
    const changes = [
      () => edit(box, "node_modules/ids/index.d.ts", "string[]", "Generator<string>"),
      () => box.write("tsconfig.json", tsconfig({ strict: false })),
      () => box.write("new/subclass.ts", "export {};"),
    ];
    for (const change of changes) {
      change();
      assert.deepEqual(originsIn(box, "apart.ts", "typed.ts"), { "apart.ts": "fresh" }, String(change));
    }

    const other = new Sandbox({});
    cpSync(dirname(BIN), other.root, { recursive: true });
    const outputOfOther = () => {
      markCache(box);
      return box.spawn([process.execPath, other.path("loop-insight.js"), "check", "apart.ts", "typed.ts"]).stdout;
    };
    assert.match(outputOfOther(), /fromcache/);
    other.write("worker.js", `${other.text("worker.js")}\n`);
    assert.doesNotMatch(outputOfOther(), /fromcache/);
  });

  it("changes no output, be it whole, damaged, unwritable or written by two runs at once", async () => {
    const box = new Sandbox({ ...FILES, "tsconfig.json": tsconfig({ misspelt: true }) });
    const expected = box.run("check", "--no-cache");
    assert.match(expected.stderr, /misspelt/);
    assert.ok(!existsSync(box.path(CACHE)));

    const both = [0, 1].map(() => once(spawn(process.execPath, [BIN, "check"], { cwd: box.root }), "exit"));
    assert.deepEqual(await Promise.all(both), [
      [1, null],
      [1, null],
    ]);
    const [path, ...others] = cacheFilesOf(box);
    assert.deepEqual([box.run("check"), others], [expected, []]);

    const bytes = readFileSync(path);
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(path, bytes);
    assert.deepEqual(box.run("check"), expected);

    // Permissions would not stop root.
    rmSync(box.path(CACHE), { recursive: true });
    box.write(CACHE, "");
    assert.deepEqual(box.run("check"), expected);
  });
});
