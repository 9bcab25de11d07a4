import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "loop-insight");

/** A folder outside the checkout, which `fill` fills the first time. An interrupted `fill` leaves no half of it. */
export function cachedDirectory(name: string, fill: (directory: string) => void): string {
  const directory = join(CACHE, name);
  if (existsSync(directory)) return directory;

  mkdirSync(CACHE, { recursive: true });
  const staging = mkdtempSync(join(CACHE, "fetching-"));
  try {
    fill(staging);
    renameSync(staging, directory);
  } catch (error) {
    // Another process may have got there first.
    rmSync(staging, { recursive: true, force: true });
    if (!existsSync(directory)) throw error;
  }
  return directory;
}
