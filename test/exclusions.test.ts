import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { Exclusions } from "../shared/exclusions";
import { Folder } from "./support/folder";

const FILES = [
  "a.ts",
  "a.test.ts",
  "src/b.ts",
  "src/b.test.ts",
  "src/gen/c.ts",
  "src/gen/keep.ts",
  "gen/d.ts",
  "app/(shop)/[id]/page.ts",
  "../other/gen/e.ts",
];

describe("exclude patterns", () => {
  const top = new Folder(Object.fromEntries(FILES.map((file) => [`my (x86) app/${file}`, ""])));
  const folder = top.path("my (x86) app");
  const link = top.path("link");
  symlinkSync(folder, link);
  after(() => top.remove());

  const excludedBy = (patterns: string[], root = folder) => {
    const exclusions = new Exclusions({ patterns, folder: root });
    return FILES.filter((file) => exclusions.has(`${root}/${file}`));
  };
  const SRC_GEN = ["src/gen/c.ts", "src/gen/keep.ts"];
  const ANY_GEN = [...SRC_GEN, "gen/d.ts", "../other/gen/e.ts"];
  const PAGE = ["app/(shop)/[id]/page.ts"];

  const MEANINGS: Record<string, [string[], string[]]> = {
    "a name is looked for at any depth": [
      ["*.test.ts", "*.{test,spec}.ts"],
      ["a.test.ts", "src/b.test.ts"],
    ],
    "a folder stands for all that is in it": [["gen", "gen/", "gen\\", "**/gen/**", "**\\gen\\**"], ANY_GEN],
    "a slash ties a pattern to the folder": [["/gen", "./gen", ".\\gen\\", "gen/**", "/gen/*.ts"], ["gen/d.ts"]],
    "backslashes part folders": [["src\\gen", "src\\gen\\**", "src\\gen\\*.ts"], SRC_GEN],
    "a path may be absolute": [
      [`${folder}/src/gen`, `${folder}/src/gen/*.ts`, `${link}/src/gen/`, `${top.root}/**/src/gen`],
      SRC_GEN,
    ],
    "a path may lead out of the folder": [["../other", "../other/**"], ["../other/gen/e.ts"]],
    "brackets may be part of a name": [["app/(shop)/**", "(shop)", "app/*/[id]", "app/\\(shop\\)/\\[id\\]/*"], PAGE],
    "groups are groups": [["src/(gen|out)", "src/@(gen|out)", "src/!(b*)"], SRC_GEN],
    "a negation alone, or a pattern for nothing, excludes nothing": [["!src", "!", "/", ".*", "[", "b"], []],
  };
  for (const [meaning, [patterns, expected]] of Object.entries(MEANINGS)) {
    it(meaning, () => {
      for (const pattern of patterns) {
        assert.deepEqual(excludedBy([pattern]), expected, pattern);
        assert.deepEqual(excludedBy([pattern], link), expected, `${pattern}, through a link`);
      }
    });
  }

  it("the last match decides", () => {
    assert.deepEqual(excludedBy(["src/gen", "!keep.ts"]), ["src/gen/c.ts"]);
    assert.deepEqual(excludedBy(["!keep.ts", "src/gen"]), SRC_GEN);
    assert.deepEqual(excludedBy(["*.test.ts", "!src"]), ["a.test.ts"]);
  });

  it("a walk skips a folder only if nothing in it can be taken back", () => {
    const skips = (...patterns: string[]) => new Exclusions({ patterns, folder }).hasAllOf(`${folder}/gen`);
    assert.deepEqual(
      [skips("gen"), skips("!a.ts", "gen"), skips("gen", "!d.ts"), skips("src")],
      [true, true, false, false],
    );
  });

  it("each list has its own folder, and a later list overrules an earlier one", () => {
    const exclusions = new Exclusions(
      { patterns: ["src/gen"], folder },
      { patterns: ["!gen/keep.ts"], folder: `${folder}/src` },
    );
    assert.deepEqual(
      SRC_GEN.map((file) => exclusions.has(`${folder}/${file}`)),
      [true, false],
    );
  });
});
