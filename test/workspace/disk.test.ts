import iconv from "iconv-lite";
import assert from "node:assert/strict";
import { Disk } from "../../server/workspace/projects/disk";
import { Sandbox } from "../cli/support";

describe("the disk", () => {
  it("reads a legacy code page as the editor has read an open file, be that rightly or as UTF-8", () => {
    const [open, imported] = ['o["цена"];\r\n', 'o["цена"] = 1;'].map((text) => iconv.encode(text, "windows-1251"));
    const sandbox = new Sandbox({ "open.ts": open, "imported.ts": imported, "modern.ts": "é" });
    for (const encoding of ["windows-1251", "utf8"]) {
      const disk = new Disk({ onChange: () => undefined, onLog: assert.fail });
      assert.equal(disk.readFile(sandbox.path("imported.ts")), 'o["öåíà"] = 1;');
      disk.setBuffer(sandbox.path("open.ts"), iconv.decode(open, encoding));
      assert.equal(disk.readFile(sandbox.path("imported.ts")), iconv.decode(imported, encoding));
      assert.equal(disk.readFile(sandbox.path("modern.ts")), "é");
      disk.reset();
    }
  });
});
