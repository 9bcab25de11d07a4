import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { Exclusions } from "../../shared/exclusions";
import { member } from "../../shared/settings";
import { languageOf } from "../workspace/languages";
import { causeOf, InputError } from "./errors";
import { GitIgnore, pathFrom } from "./gitignore";

const DECLARATION_FILE = /\.d\.([cm]?ts|[^.]+\.ts)$/i;
const NEVER_ENTERED = new Set(["node_modules", ".git"]);

/** Finding nothing is an error, so that a mistyped CI job does not pass for ever. */
export function requireSourceFiles(paths: readonly string[], exclude: readonly string[]): string[] {
  const files = findSourceFiles(paths, exclude);
  if (files.length === 0) {
    throw new InputError(
      `no TypeScript or JavaScript files in ${paths.map((path) => `"${path}"`).join(", ")} ` +
        "(declaration files, node_modules and what is ignored or excluded do not count)",
    );
  }
  return files;
}

/** The real paths of the source files that `paths` name or hold, sorted, so that a project's files come together. */
export function findSourceFiles(paths: readonly string[], exclude: readonly string[]): string[] {
  const exclusions = new Exclusions({ patterns: exclude, folder: process.cwd() });

  const files = paths.flatMap((path) => {
    try {
      const real = realpathSync(path);
      const stats = statSync(real);
      if (stats.isDirectory()) return [...walk(real, GitIgnore.at(real), exclusions)];
      // Hooks and shells pass whatever files they have, so one of another kind is no error.
      return stats.isFile() && isSource(real) && !exclusions.has(real) ? [real] : [];
    } catch (error) {
      const cause = causeOf(error);
      if (cause === undefined) throw error;
      const culprit = member(error, "syscall") === "scandir" ? displayPath(String(member(error, "path"))) : path;
      throw new InputError(`cannot read "${culprit}": ${cause}`);
    }
  });
  return [...new Set(files)].sort();
}

/** Like git, this does not follow symbolic links, which may lead out of the project or in a circle. */
function* walk(folder: string, gitIgnore: GitIgnore, exclusions: Exclusions): Generator<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    const isWanted = entry.isDirectory() ? !NEVER_ENTERED.has(entry.name) : entry.isFile() && isSource(path);
    if (!isWanted || gitIgnore.ignores(path, entry.isDirectory())) continue;
    if (entry.isFile() && !exclusions.has(path)) yield path;
    if (entry.isDirectory() && !exclusions.hasAllOf(path)) yield* walk(path, gitIgnore.enter(path), exclusions);
  }
}

function isSource(path: string): boolean {
  return languageOf(path) !== undefined && !DECLARATION_FILE.test(path);
}

export function displayPath(path: string): string {
  return pathFrom(process.cwd(), path);
}
