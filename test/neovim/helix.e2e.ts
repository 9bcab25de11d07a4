import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { HOISTED, type Sandbox } from "../cli/support";
import { fromCondaForge } from "../support/conda";
import { blocksInManual, projectWith, twice, withWideText } from "./setting";

/** Only a failing test waits this long. */
const PATIENCE = 60_000;

/** The TypeScript server runs beside ours, and would fetch types from npm. */
const OFFLINE = "[language-server.typescript-language-server.config]\ndisableAutomaticTypingAcquisition = true\n";

describe("Helix 25.07, set up as docs/editors.md says", () => {
  let sandbox: Sandbox, env: object;

  /** Helix needs a terminal. This one is a tmux of its own, which can say what is on its screen. */
  function tmux(...args: string[]) {
    const { status, stdout, stderr } = sandbox.spawn(
      ["tmux", "-u", "-f", "/dev/null", "-S", sandbox.path("tmux"), ...args],
      { env },
    );
    assert.equal(status, 0, stderr);
    return stdout;
  }
  const screen = () => tmux("capture-pane", "-p");
  const press = (...keys: string[]) => tmux("send-keys", ...keys);
  const enter = (line: string) => press(line, "Enter");

  async function until(holds: () => boolean) {
    for (const deadline = Date.now() + PATIENCE; !holds(); await setTimeout(100)) {
      assert.ok(Date.now() < deadline, `Timed out, with this on the screen:\n${screen()}`);
    }
  }
  const untilShown = (text: RegExp) => until(() => text.test(screen()));
  /** Helix marks a line that has a diagnostic in its gutter. */
  const untilMarked = (isMarked: boolean) => untilShown(isMarked ? /^●.*vipIds?/m : /^ +\d+ +if /m);

  async function saved(file: string) {
    await untilShown(/\[\+\]/);
    enter(":write");
    await untilShown(new RegExp(`'${file}' written`));
    return sandbox.text(file);
  }

  before(function () {
    const files = { "config/helix/languages.toml": blocksInManual("toml").join("") + OFFLINE };
    ({ sandbox, env } = projectWith(files, fromCondaForge("helix=25.07", this)));
    tmux("new-session", "-d", "-x", "150", "-y", "40", "hx", "orders.ts");
  });
  after(() => sandbox && tmux("kill-server"));

  it("shows a diagnostic and a hover", async () => {
    await untilMarked(true);
    enter("/new Set");
    press("\\;", "Space", "k");
    await untilShown(/Loop-invariant/);
    press("C-c");
  });

  it("applies the quick fix", async () => {
    press("Space", "a");
    await untilShown(/Hoist all in file/);
    press("Enter");
    assert.equal(await saved("orders.ts"), withWideText(HOISTED));
    await untilMarked(false);
  });

  it("hoists all", async () => {
    enter(":open others.ts");
    await untilMarked(true);
    enter("/new Set");
    press("\\;", "Space", "a");
    await untilShown(/Hoist all in file/);
    press("Down", "Enter");
    assert.equal(await saved("others.ts"), twice(HOISTED));
  });

  it("follows a change to another file on the disk", async () => {
    enter(":open typed.ts");
    await untilMarked(true);
    sandbox.write("ids.ts", "export type Ids = Generator<string>;\n");
    await untilMarked(false);
  });
});
