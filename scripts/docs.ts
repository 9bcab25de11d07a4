import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generatedFiles, PAGES, ROOT } from "./rule-pages";

void generatedFiles().then((files) => {
  rmSync(join(ROOT, PAGES), { recursive: true, force: true });
  mkdirSync(join(ROOT, PAGES));
  for (const [path, text] of files) writeFileSync(join(ROOT, path), text);
});
