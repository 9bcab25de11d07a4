import { posix, sep } from "node:path";

/** The compiler writes every path with forward slashes. */
export function compilerPath(path: string): string {
  return path.replaceAll(sep, "/");
}

/** For a compiler's path, nearest first. What lies around node_modules has no say over a package in there. */
export function* foldersAbove(path: string): Generator<string> {
  for (let inner = path, folder; (folder = posix.dirname(inner)) !== inner; inner = folder) {
    if (folder === "." || posix.basename(folder) === "node_modules") return;
    yield folder;
  }
}
