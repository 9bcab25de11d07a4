// What package.json files say.
import { posix } from "node:path";
import { member } from "../../../shared/settings";
import { foldersAbove } from "../paths";
import type { Disk } from "./disk";

/** Undefined if the folder has none that can be read. */
export function manifestIn(folder: string, disk: Disk): unknown {
  try {
    return JSON.parse(disk.readFile(posix.join(folder, "package.json")) ?? "");
  } catch {
    return undefined;
  }
}

/** The version of TypeScript that compiles the file, such as 5.4: the one installed, or else the oldest one allowed. */
export function compilerVersionFor(fileName: string, disk: Disk): number | undefined {
  let declared: number | undefined;
  for (const folder of foldersAbove(fileName)) {
    const manifest = manifestIn(folder, disk);
    const range = ["devDependencies", "dependencies"].map((list) => member(member(manifest, list), "typescript"));
    declared ??= versionIn(range.find(Boolean));
    const installed = versionIn(member(manifestIn(posix.join(folder, "node_modules/typescript"), disk), "version"));
    // One of another major version belongs to some project further out.
    if (installed) return declared && Math.floor(declared) !== Math.floor(installed) ? declared : installed;
  }
  return declared;
}

/** In a version or a range, such as `^5.4.2` or `npm:typescript@5`. TypeScript's minor versions stop at 9. */
function versionIn(range: unknown): number | undefined {
  const match = typeof range === "string" ? /(?:^|@)[\s^~>=v]*(\d+(?:\.\d)?)/.exec(range) : undefined;
  return match ? Number(match[1]) : undefined;
}
