import { statSync, watch } from "node:fs";
import { posix } from "node:path";
import { member } from "../../../shared/settings";
import { pollFolder } from "./folder-poller";

/** Nobody edits installed packages, and there are too many of them to watch. `node_modules` itself is watched. */
const INSTALLED = /\/node_modules\/(?!@[^/]+$)/;

/** The files that package managers write at the end of each install. */
const INSTALL_RECORD = /\/node_modules\/\.(package-lock\.json|modules\.yaml|yarn-integrity|yarn-state\.yml)$/;

/** Reports changes to the entries of single folders. It does not rely on the editor, as not all of them watch files. */
export class FolderWatcher {
  private readonly watched = new Map<
    string,
    { watcher: { close(): void }; identity: string | undefined } | undefined
  >();
  private hasComplained = false;

  constructor(
    private readonly onChange: (paths: readonly string[]) => void,
    private readonly onLog: (message: string) => void,
  ) {}

  static isInstalled(folder: string): boolean {
    return INSTALLED.test(folder);
  }

  static isInstallRecord(path: string): boolean {
    return INSTALL_RECORD.test(path);
  }

  watch(folder: string): void {
    if (this.watched.has(folder) || FolderWatcher.isInstalled(folder)) return;
    this.watched.set(folder, undefined);
    const report = (name: string): void => this.onChange([posix.join(folder, name)]);
    try {
      const watcher = watch(folder, { persistent: false }, (_, name) => report(name ?? ""));
      watcher.on("error", () => this.onChange([folder]));
      this.watched.set(folder, { watcher, identity: identityOf(folder) });
    } catch (error) {
      if (member(error, "code") === "ENOENT") return;
      this.watched.set(folder, { watcher: pollFolder(folder, report), identity: identityOf(folder) });
      if (!this.hasComplained) this.onLog(`${folder} cannot be watched, and is polled instead: ${String(error)}`);
      this.hasComplained = true;
    }
  }

  /** Whether another folder has taken the place of the one that is watched. */
  isStale(folder: string): boolean {
    const entry = this.watched.get(folder);
    return entry !== undefined && entry.identity !== identityOf(folder);
  }

  clear(): void {
    for (const entry of this.watched.values()) entry?.watcher.close();
    this.watched.clear();
  }
}

function identityOf(folder: string): string | undefined {
  try {
    const { ino, birthtimeMs } = statSync(folder);
    return `${ino} ${birthtimeMs}`;
  } catch {
    return undefined;
  }
}
