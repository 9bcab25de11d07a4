import assert from "node:assert/strict";
import { join } from "node:path";
import { HOISTED, type Sandbox } from "../cli/support";
import { fromCondaForge } from "../support/conda";
import { blocksInManual, projectWith, twice, withWideText } from "./setting";

const [LENSES, NEW_FORM, OLD_FORM] = blocksInManual("lua");

describe("the system's Neovim, set up as docs/editors.md says", () => testWith(OLD_FORM));
describe("Neovim 0.10", () => testWith(OLD_FORM, "nvim=0.10"));
describe("Neovim 0.11", () => testWith(NEW_FORM, "nvim=0.11"));
describe("Neovim 0.12", () => testWith(NEW_FORM, "nvim=0.12"));

function testWith(setUp: string, spec?: string) {
  let sandbox: Sandbox, seen;

  before(function () {
    const project = projectWith({ "init.lua": LENSES + setUp }, spec && fromCondaForge(spec, this));
    sandbox = project.sandbox;
    const nvim = ["nvim", "--headless", "--clean", "-n", "-S", join(__dirname, "session.lua")];
    const { status, stderr } = sandbox.spawn(nvim, { env: project.env });
    assert.equal(status, 0, stderr);
    if (spec) assert.doesNotMatch(stderr, /deprecated/i);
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

  it("follows changes to another file, on the disk and in a buffer", () => assert.deepEqual(seen.counts, [1, 0, 1, 0]));

  it("starts one server for all files", () => assert.equal(seen.servers, 1));
}
