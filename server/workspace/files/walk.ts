import { readdirSync } from "node:fs";
import { join } from "node:path";
import { languageOf } from "../languages";

/** Decides on the entries of one folder. */
export interface Filter {
  rejects(path: string, isFolder: boolean): boolean;
  /** The filter for the entries of a folder within. */
  enter(folder: string): Filter;
}

const DECLARATION_FILE = /\.d\.([cm]?ts|[^.]+\.ts)$/i;
const NEVER_ENTERED = new Set(["node_modules", ".git"]);

/** Like git, this does not follow symbolic links, which may lead out of the project or in a circle. */
export function* sourceFilesIn(
  folder: string,
  filters: readonly Filter[],
  entriesOf = (path: string) => readdirSync(path, { withFileTypes: true }),
): Generator<string> {
  for (const entry of entriesOf(folder)) {
    const [path, isFolder] = [join(folder, entry.name), entry.isDirectory()];
    const isWanted = isFolder ? !NEVER_ENTERED.has(entry.name) : entry.isFile() && isSourceFile(path);
    if (!isWanted || filters.some((filter) => filter.rejects(path, isFolder))) continue;
    if (isFolder) {
      const inner = filters.map((filter) => filter.enter(path));
      yield* sourceFilesIn(path, inner, entriesOf);
    } else {
      yield path;
    }
  }
}

export function isSourceFile(path: string): boolean {
  return languageOf(path) !== undefined && !DECLARATION_FILE.test(path);
}
