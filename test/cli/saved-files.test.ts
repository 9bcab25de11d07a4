import iconv from "iconv-lite";
import assert from "node:assert/strict";
import { decode } from "../../server/workspace/files/encoding";
import { HOISTED, Sandbox, WASTEFUL } from "./support";

const crlf = (text: string) => text.replaceAll("\n", "\r\n");
const marked = (encoding: string) => (text: string) => iconv.encode(text, encoding, { addBOM: true });
const commented = (comment: string, encoding: string) => (text: string) =>
  iconv.encode(`${text}// ${comment}\n`, encoding);

/** Each takes the text before the fix to the file before it, and the text after to the file after. */
const WAYS_TO_SAVE: Record<string, (text: string) => string | Buffer> = {
  "utf-8": commented("naïve 😀", "utf8"),
  "utf-8-bom": marked("utf8"),
  "utf-16le-bom": marked("utf16le"),
  "utf-16le-bom-crlf": (text) => marked("utf16le")(crlf(text)),
  "utf-16be-bom": marked("utf16be"),
  "utf-16le": commented("naïve 😀", "utf16le"),
  "utf-16be": commented("naïve 😀", "utf16be"),
  "utf-32le-bom": marked("utf32le"),
  "windows-1252": commented("“naïve” café… 5 €", "windows-1252"),
  "windows-1251": commented("Привет, Ђорђе Ѓ", "windows-1251"),
  "mac-roman": commented("Åçèêù", "macintosh"),
  "shift-jis": commented("こんにちは", "shift_jis"),
  "euc-kr": commented("안녕하세요", "euc-kr"),
  crlf,
  cr: (text) => text.replaceAll("\n", "\r"),
  "mixed-line-ends": (text) => text.replace("return found;\n}\n", crlf),
  tabs: (text) => text.replaceAll("  ", "\t"),
  "no-final-newline": (text) => text.trimEnd(),
  "trailing-spaces": (text) => text.replace("return found;", "$&  \t"),
  shebang: (text) => `#!/usr/bin/env node\n${text}`,
};

describe("cli: files as people save them", () => {
  const ways = Object.entries(WAYS_TO_SAVE).map(([name, save]) => ({ file: `${name}.ts`, save }));
  const saveAll = () => Sandbox.project(Object.fromEntries(ways.map(({ file, save }) => [file, save(WASTEFUL)])));

  function assertAllHoisted(sandbox: Sandbox) {
    for (const { file, save } of ways) {
      assert.equal(sandbox.bytes(file).toString("latin1"), Buffer.from(save(HOISTED)).toString("latin1"), file);
    }
  }

  it("have the same findings", () => {
    const { findings, skipped } = saveAll().check();
    assert.deepEqual(skipped, []);
    assert.equal(findings.length, ways.length);
    for (const { file } of ways) {
      const line = file === "shebang.ts" ? 5 : 4;
      const column = file === "tabs.ts" ? 7 : 9;
      const expected = { ...findings[0], file, line, column, endLine: line, endColumn: column + 15 };
      assert.deepEqual(
        findings.find((finding) => finding.file === file),
        expected,
      );
    }
  });

  it("keep every byte outside the edit", () => {
    const sandbox = saveAll();
    assert.equal(sandbox.run("fix").stderr, "");
    assertAllHoisted(sandbox);
  });

  it("get the same bytes from the patch", () => {
    const sandbox = saveAll();
    sandbox.write("fixes.patch", sandbox.run("fix", "--diff").bytes);
    sandbox.exec("git", "apply", "fixes.patch");
    assertAllHoisted(sandbox);
  });

  it("are skipped, with the cause, where that cannot be promised", () => {
    const doubtful = {
      "binary.ts": Buffer.from([0x47, 0x40, 0x00, 0x00, 0xff, 0xc0]),
      "broken-utf-8.ts": Buffer.concat([marked("utf8")(WASTEFUL), Buffer.from("// caf\xe9", "latin1")]),
      "cut-utf-16.ts": marked("utf16le")(WASTEFUL).subarray(0, -1),
      // The second byte of this character is a backslash.
      "shift-jis.ts": iconv.encode(`${WASTEFUL}export const table = "表";\n`, "shift_jis"),
    };
    const sandbox = Sandbox.project({ ...doubtful, "good.ts": WASTEFUL });
    const { status, stdout, stderr } = sandbox.run("fix");
    assert.deepEqual(stderr.trimEnd().split("\n"), [
      "skipped: binary.ts: it is a binary file",
      "skipped: broken-utf-8.ts: it starts as UTF-8 but has bytes that are not valid UTF-8",
      "skipped: cut-utf-16.ts: it starts as UTF-16LE but has bytes that are not valid UTF-16LE",
      "skipped: shift-jis.ts: it is not UTF-8, and its syntax depends on whether it is Shift_JIS; save it as UTF-8",
    ]);
    assert.equal(stdout, "good.ts: 1 fix\nApplied 1 fix in 1 file (4 skipped).\n");
    assert.equal(status, 2);
    for (const [file, bytes] of Object.entries(doubtful)) assert.deepEqual(sandbox.bytes(file), bytes);
  });

  it("never get a character that their code page lacks", () => {
    const { text, encode } = decode(Buffer.from("// caf\xe9\n", "latin1"));
    assert.throws(() => encode(`${text}const π = 3;`), { message: /a character that its code page lacks/ });
  });
});
