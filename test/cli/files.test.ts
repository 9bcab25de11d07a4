import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { relative } from "node:path";
import { findSourceFiles } from "../../server/cli/files";
import { Sandbox } from "./support";

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, ""]));

function found(sandbox: Sandbox, ...paths: string[]) {
  const absolute = (paths.length > 0 ? paths : ["."]).map((path) => sandbox.path(path));
  return findSourceFiles(absolute, []).map((file) => relative(sandbox.root, file));
}

describe("cli: finding files", () => {
  it("takes every form of TypeScript and JavaScript, and no declaration file", () => {
    const sources = ["a.cjs", "a.cts", "a.js", "a.jsx", "a.mjs", "a.mts", "a.ts", "a.tsx"];
    const others = ["a.d.ts", "a.d.mts", "a.d.cts", "a.d.css.ts", "a.json", "a.md"];
    assert.deepEqual(found(new Sandbox(empty(...sources, ...others))), sources);
  });

  it("enters node_modules only when it is told to", () => {
    const sandbox = new Sandbox(empty("a.ts", "node_modules/x/b.ts", "app/node_modules/y/c.ts"));
    assert.deepEqual(found(sandbox), ["a.ts"]);
    assert.deepEqual(found(sandbox, "node_modules/x"), ["node_modules/x/b.ts"]);
  });

  it("leaves out what is excluded, but enters an excluded folder for a file that is taken back", () => {
    const sandbox = new Sandbox(empty("a.ts", "src/a.test.ts", "gen/a.ts", "gen/keep.ts"));
    assert.deepEqual(findSourceFiles([sandbox.root], ["*.test.ts", sandbox.path("gen"), "!keep.ts"]), [
      sandbox.path("a.ts"),
      sandbox.path("gen/keep.ts"),
    ]);
  });

  it("ignores what git ignores", () => {
    const sandbox = new Sandbox({
      ".gitignore": "\uFEFFdist/\r\n*.gen.ts\r\n/top.ts\r\nvendor/*\r\n!vendor/ours\r\n# a.ts\r\nsrc/**/tmp\r\n",
      "src/.gitignore": "!kept.gen.ts\nlocal.ts\n!dist\n",
      ...empty("a.ts", "top.ts", "local.ts", "x.gen.ts", "dist/a.ts", "vendor/a.ts", "vendor/ours/a.ts", "private.ts"),
      ...empty("src/top.ts", "src/local.ts", "src/kept.gen.ts", "src/x.gen.ts", "src/dist/a.ts", "src/a/b/tmp/a.ts"),
    });
    sandbox.exec("git", "init", "--quiet");
    sandbox.write(".git/info/exclude", "private.ts\n");

    const byGit = sandbox.exec("git", "ls-files", "--others", "--exclude-standard", "*.ts").trim().split("\n");
    assert.deepEqual(found(sandbox), byGit);
    assert.deepEqual(found(sandbox, "src"), ["src/dist/a.ts", "src/kept.gen.ts", "src/top.ts"]);
  });

  it("takes an ignored file or folder that is named", () => {
    const sandbox = new Sandbox({ ".gitignore": "dist\n*.gen.ts\n", ...empty("dist/a.ts", "dist/b.gen.ts") });
    assert.deepEqual(found(sandbox, "dist"), ["dist/a.ts"]);
    assert.deepEqual(found(sandbox, "dist/b.gen.ts"), ["dist/b.gen.ts"]);
  });

  it("keeps the rules of one repository out of another inside it", () => {
    const sandbox = new Sandbox({ ".gitignore": "*.ts\n", ...empty("a.ts", "inner/.git/HEAD", "inner/a.ts") });
    assert.deepEqual(found(sandbox), ["inner/a.ts"]);
  });

  it("follows a symbolic link only when it is named, and lists each file once", () => {
    const sandbox = new Sandbox(empty("src/a.ts", "other/b.ts"));
    symlinkSync("..", sandbox.path("src/circle"));
    symlinkSync("../other/b.ts", sandbox.path("src/link.ts"));
    assert.deepEqual(found(sandbox, "src", "src/a.ts"), ["src/a.ts"]);
    assert.deepEqual(found(sandbox, "src/link.ts", "other"), ["other/b.ts"]);
  });
});
