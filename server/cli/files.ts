import { realpathSync, statSync } from "node:fs";
import type { Exclusions } from "../../shared/exclusions";
import { member } from "../../shared/settings";
import { ForeignCode } from "../workspace/files/foreign-code";
import { pathFrom } from "../workspace/files/gitignore";
import { type Filter, isSourceFile, sourceFilesIn } from "../workspace/files/walk";
import { causeOf, InputError } from "./errors";
import { ignoredByGit } from "./git";

/** Gives the exclusions that hold for a path. */
type ExclusionsAround = (path: string) => Exclusions;

/** The real paths of the source files that `paths` name or hold, sorted, so that a project's files come together. */
export function findSourceFiles(paths: readonly string[], exclusions: ExclusionsAround): string[] {
  const files = paths.flatMap((path) => {
    try {
      const real = realpathSync(path);
      const stats = statSync(real);
      if (stats.isDirectory()) return [...sourceFilesIn(real, filtersAt(real, exclusions))];
      // Hooks and shells pass whatever files they have, so one of another kind is no error.
      return stats.isFile() && isSourceFile(real) && !exclusions(real).has(real) ? [real] : [];
    } catch (error) {
      const cause = causeOf(error);
      if (cause === undefined || error instanceof InputError) throw error;
      const culprit = member(error, "syscall") === "scandir" ? displayPath(String(member(error, "path"))) : path;
      throw new InputError(`cannot read "${culprit}": ${cause}`);
    }
  });
  return [...new Set(files)].sort();
}

function filtersAt(folder: string, exclusions: ExclusionsAround): Filter[] {
  const excluded: Filter = {
    rejects: (path, isFolder) => (isFolder ? exclusions(path).hasAllOf(path) : exclusions(path).has(path)),
    enter: () => excluded,
  };
  const foreign = ForeignCode.at(folder);
  return [ignoredByGit(folder), excluded, ...(foreign ? [foreign] : [])];
}

export function displayPath(path: string): string {
  return pathFrom(process.cwd(), path);
}
