import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** A temporary folder of files. Its name has a space and an accent, as people's folders do. */
export class Folder {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "loop insight é-")));

  /** Objects are written as JSON. */
  constructor(files: Record<string, string | object> = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name: string): string {
    return join(this.root, name);
  }

  write(name: string, content: string | object): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), typeof content === "string" ? content : JSON.stringify(content));
  }

  remove(name = ""): void {
    rmSync(this.path(name), { recursive: true, force: true });
  }
}
