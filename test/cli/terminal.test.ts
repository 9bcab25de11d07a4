/* eslint-disable no-control-regex -- Control characters are the subject. */
import assert from "node:assert/strict";
import { createColors } from "picocolors";
import { codeFrame } from "../../server/cli/formats/code-frame";
import { Lines } from "../../server/cli/lines";
import { BIN, Sandbox, WASTEFUL } from "./support";

const COLOR = /\x1b\[\d+m/g;
const CLEAR_LINE = "\r\x1b[K";

describe("cli: the terminal", () => {
  const sandbox = Sandbox.project({ "a.ts": WASTEFUL, "b.ts": WASTEFUL });

  it("shows progress, clears it, and prints in colour", () => {
    const [, ...parts] = sandbox.runInTerminal(["check"]).split(CLEAR_LINE);
    assert.deepEqual(parts.slice(0, -1), ["Checking file 1 of 2…", "Checking file 2 of 2…"]);
    assert.match(parts.at(-1)!, /^\x1b\[1ma.ts:4:9/);
  });

  it("has no colour with NO_COLOR", () => {
    const output = sandbox.runInTerminal(["check"], { NO_COLOR: "1" });
    assert.match(output, /2 findings/);
    assert.doesNotMatch(output, COLOR);
  });

  it("ends quietly when the reader leaves early", () => {
    const { stderr } = sandbox.spawn(["sh", "-c", '"$0" "$1" check | true', process.execPath, BIN]);
    assert.equal(stderr, "");
  });

  describe("is never sent a control character from a file", () => {
    const controls = "\x1b[2J\x07\x08\x7f\x9b\u202e";
    const spelled = String.raw`\u001b[2J\u0007\u0008\u007f\u009b\u202e`;
    const text = `export function f(rows: string[], header: string) { // ${controls}
  return rows.filter((row) => header.split("${controls}").includes(row));
}`;
    const file = `${controls}.ts`;
    const unusual = Sandbox.project({ [file]: text, [`binary${file}`]: Buffer.from([0xff, 0, 0, 0xc0]) });

    const COMMANDS = ["check", "check --format json", "check --format sarif", "fix --diff", `check missing${file}`];
    for (const command of [...COMMANDS, `--${controls}`, "fix"]) {
      it(`by ${command.replace(controls, "…")}`, () => {
        const output = unusual.runInTerminal(command.split(" "), { NO_COLOR: "1" }).replaceAll(CLEAR_LINE, "");
        assert.ok(output.includes(spelled), output);
        assert.doesNotMatch(output.replaceAll("\r\n", ""), /[\p{Cc}\u202e]/u);
      });
    }
  });
});

describe("cli: a code frame", () => {
  /** The frame of what stands between ⟦ and ⟧. */
  function frame(marked: string) {
    const lines = new Lines("a.ts", marked.replace(/[⟦⟧]/g, ""));
    const location = lines.locate({ start: marked.indexOf("⟦"), end: marked.indexOf("⟧") - 1 });
    return codeFrame(lines, location, createColors(false));
  }

  it("underlines the right columns after tabs and wide characters", () => {
    assert.deepEqual(frame('\tf("日本", ⟦g("😀")⟧)'), ['  1 │     f("日本", g("😀"))', "    │               ~~~~~~~"]);
  });

  it("underlines each line of an expression, but not its indentation", () => {
    assert.deepEqual(frame("x = ⟦xs\r\n  .map(f)⟧;"), [
      "  1 │ x = xs",
      "    │     ~~",
      "  2 │   .map(f);",
      "    │   ~~~~~~~",
    ]);
  });

  it("shows only a window of a minified line", () => {
    const [source, underline] = frame(`${"a;".repeat(5000)}⟦f(x)⟧${";b".repeat(5000)}`);
    assert.match(source, /^ {2}1 │ …(a;){20}f\(x\)(;b){38}…$/);
    assert.equal(underline.indexOf("~~~~"), source.indexOf("f(x)"));
  });
});
