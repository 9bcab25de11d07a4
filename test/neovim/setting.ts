// What the tests in Neovim and Helix have in common.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { BIN, type Files, ROOT, Sandbox, WASTEFUL } from "../cli/support";

/** These editors count columns in bytes or characters, and the protocol in UTF-16 code units. */
export const withWideText = (text: string) => text.replace("if (", "if (/* é😀 */ ");
export const twice = (text: string) => text + text.replace("urgent", "again");

/** The blocks of code in docs/editors.md. */
export function blocksInManual(language: string): string[] {
  const manual = readFileSync(join(ROOT, "docs/editors.md"), "utf8");
  return [...manual.matchAll(/```(\w+)\n(.*?)```/gs)].flatMap(([, its, code]) => (its === language ? code : []));
}

/** A project, and the environment of a user who has `loop-insight` and `editorFolder` on the path. */
export function projectWith(files: Files, editorFolder?: string) {
  const sandbox = Sandbox.project({
    "package.json": "{}",
    "orders.ts": withWideText(WASTEFUL),
    "others.ts": twice(WASTEFUL),
    // It has a finding for as long as `Ids` is an array.
    "typed.ts": `${WASTEFUL.replace("vipIds: string[]", "vipIds: Ids")}import type { Ids } from "./ids";\n`,
    "ids.ts": "export type Ids = string[];\n",
    ...files,
  });
  mkdirSync(sandbox.path("bin"));
  symlinkSync(BIN, sandbox.path("bin/loop-insight"));
  const PATH = [sandbox.path("bin"), editorFolder, process.env.PATH].filter(Boolean).join(delimiter);
  const homes = ["CONFIG", "CACHE", "STATE", "DATA"].map((kind) => [
    `XDG_${kind}_HOME`,
    sandbox.path(kind.toLowerCase()),
  ]);
  return { sandbox, env: { PATH, ...Object.fromEntries(homes) } };
}
