import assert from "node:assert/strict";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { BIN, HOISTED, ROOT, Sandbox, WASTEFUL } from "../cli/support";

/** Neovim counts columns in bytes, and the protocol in UTF-16 code units. */
const withWideText = (text: string) => text.replace("if (", "if (/* é😀 */ ");
const twice = (text: string) => text + text.replace("urgent", "again");

describe("Neovim, set up as docs/editors.md says", () => {
  const manual = readFileSync(join(ROOT, "docs/editors.md"), "utf8");
  const sandbox = Sandbox.project({
    "init.lua": [...manual.matchAll(/```lua\n(?!-- Neovim 0\.11)(.*?)```/gs)].map(([, code]) => code).join(""),
    "orders.ts": withWideText(WASTEFUL),
    "others.ts": twice(WASTEFUL),
  });
  let seen;

  before(() => {
    mkdirSync(sandbox.path("bin"));
    symlinkSync(BIN, sandbox.path("bin/loop-insight"));
    const env = { PATH: sandbox.path("bin") + delimiter + process.env.PATH, XDG_CACHE_HOME: sandbox.path("cache") };
    const nvim = ["nvim", "--headless", "--clean", "-n", "-S", join(__dirname, "session.lua")];
    const { status, stderr } = sandbox.spawn(nvim, { env });
    assert.equal(status, 0, stderr);
    seen = JSON.parse(sandbox.text("seen.json"));
  });

  it("shows a lens, which follows an edit", () => {
    assert.equal(seen.lens.line, 3);
    assert.match(seen.lens.title, /^depth 1 .*1 hoistable/);
    assert.equal(seen.lensAfter, "depth 1");
  });

  it("runs the lens", () => assert.match(seen.lensMessage, /depth 1/i));

  it("shows a diagnostic at the expression", () => {
    assert.deepEqual(seen.diagnostic, { line: 4, column: 22, source: "loop-insight" });
  });

  it("shows a hover", () => assert.match(seen.hover, /invariant.*vipIdSet/is));

  it("applies the quick fix", () => {
    assert.match(seen.action, /new Set\(vipIds\)/);
    assert.equal(sandbox.text("orders.ts"), withWideText(HOISTED));
  });

  it("hoists all", () => assert.equal(sandbox.text("others.ts"), twice(HOISTED)));

  it("starts one server for all files", () => assert.equal(seen.servers, 1));
});
