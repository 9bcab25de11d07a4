// What only git itself knows: its index, its configuration and its history.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { GitIgnore, isRepository } from "../workspace/files/gitignore";
import type { Filter } from "../workspace/files/walk";
import { causeOf, InputError } from "./errors";

/** A commit hook is given these for its own repository, and they would hide any other. */
const WITHOUT_HOOK_VARIABLES = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

/** What the command prints. Throws with git's own words if it fails. */
export function git(folder: string, ...args: string[]): string {
  // A file-system monitor is a program that the repository's configuration names.
  const { error, status, stdout, stderr } = spawnSync("git", ["-C", folder, "-c", "core.fsmonitor=false", ...args], {
    env: { ...process.env, ...WITHOUT_HOOK_VARIABLES, GIT_OPTIONAL_LOCKS: "0" },
    encoding: "utf8",
    maxBuffer: Infinity,
    windowsHide: true,
  });
  if (error) throw new InputError(`cannot run git: ${causeOf(error) ?? error.message}`);
  if (status !== 0) throw new InputError(stderr.split("\n")[0].replace(/^(fatal|error): /, "git says: "));
  return stdout;
}

/** Rejects what git ignores. Where git cannot say, or ignores all of `folder`, the .gitignore files decide. */
export function ignoredByGit(folder: string): Filter {
  const ignored = ignoredEntriesOf(folder);
  if (!ignored) return askingAgainInRepositories(GitIgnore.at(folder));
  const filter: Filter = { rejects: (path) => ignored.has(path), enter: () => filter };
  return askingAgainInRepositories(filter);
}

function askingAgainInRepositories(filter: Filter): Filter {
  return {
    rejects: (path, isFolder) => filter.rejects(path, isFolder),
    enter: (folder) => (isRepository(folder) ? ignoredByGit(folder) : askingAgainInRepositories(filter.enter(folder))),
  };
}

function ignoredEntriesOf(folder: string): Set<string> | undefined {
  try {
    const listing = git(folder, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory");
    const names = listing.split("\0").slice(0, -1);
    const isAllIgnored = names.some((name) => /^\.\.?\//.test(name));
    return isAllIgnored ? undefined : new Set(names.map((name) => join(folder, name.replace(/\/$/, ""))));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
