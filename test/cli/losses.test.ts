import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, watch } from "node:fs";
import { fixFile } from "../../server/cli/fix";
import { Workspace } from "../../server/workspace/workspace";
import { BIN, BY_DEFAULT, HOISTED, Sandbox, WASTEFUL } from "./support";

const PADDING = `// ${"x".repeat(9000)}\n`;

describe("cli: nothing is lost", () => {
  it("when a file or a patch cannot be written in full", () => {
    const sandbox = Sandbox.project({ "a.ts": WASTEFUL + PADDING, "b.ts": WASTEFUL.replace("{\n", `{\n${PADDING}`) });
    const limited = (command: string) =>
      sandbox.spawn(["sh", "-c", `ulimit -f 4; exec "$0" "$1" ${command}`, process.execPath, BIN]);

    const fixing = limited("fix a.ts");
    assert.deepEqual([fixing.status, fixing.stderr], [2, "skipped: a.ts: file too large\n"]);
    assert.equal(sandbox.text("a.ts"), WASTEFUL + PADDING);
    assert.deepEqual(readdirSync(sandbox.root), ["a.ts", "b.ts", "tsconfig.json"]);

    const printing = limited("fix --diff b.ts > fixes.patch");
    assert.deepEqual([printing.status, printing.stderr], [2, "error: file too large\n"]);
  });

  it("when Ctrl-C ends a fix in the middle of a write", async () => {
    const names = Array.from({ length: 100 }, (_, index) => `a${index}.ts`);
    const sandbox = Sandbox.project(Object.fromEntries(names.map((name) => [name, WASTEFUL])));
    const child = spawn(process.execPath, [BIN, "fix"], { cwd: sandbox.root, stdio: "ignore" });
    const watcher = watch(sandbox.root, () => (watcher.close(), child.kill("SIGINT")));
    assert.deepEqual(await once(child, "exit"), [null, "SIGINT"]);
    assert.deepEqual(readdirSync(sandbox.root), [...names, "tsconfig.json"].sort());
    assert.deepEqual(new Set(names.map((name) => sandbox.text(name))), new Set([HOISTED, WASTEFUL]));
  });

  it("when a callee is saved, or an override is added, during a fix", async () => {
    const main = `import { Table } from "./table";
export const widths = (rows: string[], table: Table) => rows.map((row) => row.length + table.width());
`;
    const table = (body = "") =>
      `export class Table { names = ["a"]; width() { ${body} return this.names.join("").length; } }`;
    const override = `import { Table } from "./table";\nclass Wide extends Table { width() { return Math.random(); } }`;
    const sandbox = Sandbox.project({ "table.ts": table(), "main.ts": main });
    const workspace = new Workspace({ onProblem: assert.fail, onLog: assert.fail });
    const check = workspace.newCompileErrors.bind(workspace);
    /** The result of a fix, and how often it was about to be written. */
    const fixWhile = async (save: (attempt: number) => void) => {
      let attempts = 0;
      await workspace.hasDiskChanged(sandbox.path("main.ts"));
      workspace.newCompileErrors = (...args) => (save(++attempts), check(...args));
      const change = await fixFile(sandbox.path("main.ts"), BY_DEFAULT, workspace);
      return [change?.count, attempts];
    };
    try {
      assert.deepEqual(await fixWhile(() => sandbox.write("table.ts", table('this.names.push("b");'))), [undefined, 1]);
      sandbox.write("table.ts", table());
      assert.deepEqual(await fixWhile(() => sandbox.write("new/wide.ts", override)), [undefined, 1]);
      sandbox.write("new/wide.ts", "");
      await assert.rejects(
        fixWhile((attempt) => sandbox.write("table.ts", table(`/* ${attempt} */`))),
        /kept changing/,
      );
      assert.equal(sandbox.text("main.ts"), main);
      assert.deepEqual(await fixWhile(() => sandbox.write("table.ts", table())), [1, 2]);
    } finally {
      await workspace.dispose();
    }
  });

  it("when two files in a legacy code page name the same property", () => {
    const latin1 = (text: string) => Buffer.from(text, "latin1");
    // The second file also has a byte that Windows-1252 leaves undefined.
    const callee = `// \x81\nexport function add(o: Record<string, string[]>) { o["£\x80"] = ["more"]; }\n`;
    const main = `import { add } from "./add";
export function f(xs: number[], o: Record<string, string[]>, out: string[]) {
  for (const x of xs) { add(o); if (o["£\x80"].join("") === "") return x; }
}
export const g = (xs: number[], o: { "größe": string[] }) => xs.map((x) => x + o["größe"].join(""));
`;
    const sandbox = Sandbox.project({ "add.ts": latin1(callee), "main.ts": latin1(main) });
    assert.equal(sandbox.run("fix").stdout, "main.ts: 1 fix\nApplied 1 fix in 1 file.\n");
    assert.match(sandbox.bytes("main.ts").toString("latin1"), /const joinedGrosse = o\["größe"\]/);
  });
});
