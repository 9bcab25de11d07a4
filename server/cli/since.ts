import { realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "./errors";
import { git } from "./git";

/** Those of `fileNames` that have changed, committed or not, since the present branch parted from `ref`. */
export function changedSince(ref: string, paths: readonly string[], fileNames: readonly string[]): string[] {
  const folders = paths.map((path) => realpathSync(path)).map((path) => (isFolder(path) ? path : dirname(path)));
  const roots = [...new Set(folders)].map((folder) => gitForSince(folder, "rev-parse", "--show-toplevel").trimEnd());
  const changed = new Set([...new Set(roots)].flatMap((root) => changesIn(root, ref)));
  // Git names a submodule, and not the files in it.
  const hasChanged = (path: string): boolean =>
    changed.has(path) || (dirname(path) !== path && hasChanged(dirname(path)));
  return fileNames.filter(hasChanged);
}

function changesIn(root: string, ref: string): string[] {
  const listings = [
    gitForSince(root, "diff", "-z", "--name-only", "--no-renames", baseOf(ref, root), "--"),
    gitForSince(root, "ls-files", "-z", "--others", "--exclude-standard"),
  ];
  return listings.flatMap((listing) => listing.split("\0").slice(0, -1)).map((name) => resolve(root, name));
}

function baseOf(ref: string, root: string): string {
  let commit: string;
  try {
    commit = git(root, "rev-parse", "--verify", "--end-of-options", `${ref}^{commit}`).trimEnd();
  } catch {
    throw new InputError(`--since: git knows no commit "${ref}". In a shallow clone, fetch it first.`);
  }
  try {
    return git(root, "merge-base", commit, "HEAD").trimEnd();
  } catch {
    // A shallow clone may lack the history that joins the two. All that differs then counts.
    return commit;
  }
}

function gitForSince(folder: string, ...args: string[]): string {
  try {
    return git(folder, ...args);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--since: ${error.message}`) : error;
  }
}

function isFolder(path: string): boolean {
  return statSync(path).isDirectory();
}
