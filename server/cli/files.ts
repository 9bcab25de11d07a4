import { realpathSync, statSync } from "node:fs";
import { Exclusions } from "../../shared/exclusions";
import { member } from "../../shared/settings";
import { ForeignCode } from "../workspace/files/foreign-code";
import { pathFrom } from "../workspace/files/gitignore";
import { type Filter, isSourceFile, sourceFilesIn } from "../workspace/files/walk";
import { causeOf, InputError } from "./errors";
import { ignoredByGit } from "./git";

/** Finding nothing is an error, so that a mistyped CI job does not pass for ever. */
export function requireSourceFiles(paths: readonly string[], exclude: readonly string[]): string[] {
  const files = findSourceFiles(paths, exclude);
  if (files.length === 0) {
    throw new InputError(
      `no TypeScript or JavaScript files in ${paths.map((path) => `"${path}"`).join(", ")} ` +
        "(declaration files, node_modules and what is ignored, excluded, generated or vendored do not count)",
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
      if (stats.isDirectory()) return [...sourceFilesIn(real, filtersAt(real, exclusions))];
      // Hooks and shells pass whatever files they have, so one of another kind is no error.
      return stats.isFile() && isSourceFile(real) && !exclusions.has(real) ? [real] : [];
    } catch (error) {
      const cause = causeOf(error);
      if (cause === undefined) throw error;
      const culprit = member(error, "syscall") === "scandir" ? displayPath(String(member(error, "path"))) : path;
      throw new InputError(`cannot read "${culprit}": ${cause}`);
    }
  });
  return [...new Set(files)].sort();
}

function filtersAt(folder: string, exclusions: Exclusions): Filter[] {
  const excluded: Filter = {
    rejects: (path, isFolder) => (isFolder ? exclusions.hasAllOf(path) : exclusions.has(path)),
    enter: () => excluded,
  };
  const foreign = ForeignCode.at(folder);
  return [ignoredByGit(folder), excluded, ...(foreign ? [foreign] : [])];
}

export function displayPath(path: string): string {
  return pathFrom(process.cwd(), path);
}
