import { type Dirent, readdirSync, statSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { languageOf } from "../languages";
import { MAX_FILE_LENGTH } from "../limits";
import { FolderWatcher } from "./folder-watcher";

export interface DiskListener {
  onChange(): void;
  onLog(message: string): void;
}

type Entry = "file" | "folder" | "nothing";

/** The files as the compiler sees them: open buffers over a cache of the disk, which watchers keep true. */
export class Disk {
  /** Goes up when any text changes. */
  textVersion = 0;
  /** Goes up when files come or go, or a configuration changes, so that imports may lead elsewhere. */
  layoutVersion = 0;

  private readonly buffers = new Map<string, string>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly entries = new Map<string, Entry>();
  /** The folders in which a new file may belong to a project. */
  private readonly listedFolders = new Set<string>();
  private readonly watcher: FolderWatcher | undefined;

  /** Without a listener, nothing is watched. */
  constructor(private readonly listener?: DiskListener) {
    this.watcher = listener && new FolderWatcher((paths) => this.recheck(paths), listener.onLog);
  }

  get openFiles(): string[] {
    return [...this.buffers.keys()];
  }

  bufferOf(path: string): string | undefined {
    return this.buffers.get(path);
  }

  setBuffer(path: string, text: string | undefined): void {
    // A file that is closed has often just been saved, renamed or deleted.
    if (text === undefined && this.listener) this.refresh(path);
    this.replaceBuffer(path, text);
  }

  /** Runs `action` as if the file had the given text. */
  withText<T>(path: string, text: string, action: () => T): T {
    const before = this.buffers.get(path);
    this.replaceBuffer(path, text);
    try {
      return action();
    } finally {
      this.replaceBuffer(path, before);
    }
  }

  readonly readFile = (path: string): string | undefined => this.buffers.get(path) ?? this.savedText(path);
  readonly fileExists = (path: string): boolean => this.buffers.has(path) || this.isSaved(path);
  readonly directoryExists = (path: string): boolean => this.entryAt(path) === "folder";

  isSaved(path: string): boolean {
    return this.entryAt(path) === "file";
  }

  /** From now on, new files in `folder` count as a change. */
  watchListing(folder: string, isRecursive: boolean): void {
    if (!this.watcher || !this.directoryExists(folder)) return;
    const pending = [folder];
    for (let next; (next = pending.pop());) {
      this.listedFolders.add(next);
      this.watcher.watch(next);
      for (const entry of entriesOf(next)) {
        const path = posix.join(next, entry.name);
        // A source file that is there already, such as a build's output, is no news when it is written again.
        if (entry.isFile() && languageOf(path) && !this.entries.has(path)) this.entries.set(path, "file");
        const isReached = entry.isDirectory() && !entry.name.startsWith(".") && entry.name !== "node_modules";
        if (isReached && isRecursive) pending.push(path);
      }
    }
  }

  recheck(paths: readonly string[]): void {
    if (paths.filter((path) => this.refresh(path)).length > 0) this.listener?.onChange();
  }

  /** Whatever is asked for next is read and watched anew. Syntax trees are kept as long as their text is the same. */
  reset(): void {
    this.layoutVersion++;
    this.texts.clear();
    this.entries.clear();
    this.listedFolders.clear();
    this.watcher?.clear();
  }

  private replaceBuffer(path: string, text: string | undefined): void {
    const [before, existed] = [this.readFile(path), this.fileExists(path)];
    if (text === undefined) this.buffers.delete(path);
    else this.buffers.set(path, text);
    if (this.readFile(path) !== before) this.textVersion++;
    if (this.fileExists(path) !== existed) this.layoutVersion++;
  }

  private savedText(path: string): string | undefined {
    if (this.texts.has(path)) return this.texts.get(path);
    const isSaved = this.isSaved(path);
    if (isSaved) this.watcher?.watchTargetOf(path);
    this.texts.set(path, isSaved ? readText(path) : undefined);
    return this.texts.get(path);
  }

  private entryAt(path: string): Entry {
    let entry = this.entries.get(path);
    if (entry) return entry;
    // The watcher comes first, so that no change can fall between the two.
    this.watchFor(path);
    this.entries.set(path, (entry = statEntry(path)));
    return entry;
  }

  private watchFor(path: string): void {
    const folder = posix.dirname(path);
    if (this.watcher && folder !== path && this.directoryExists(folder)) this.watcher.watch(folder);
  }

  /** Whether what is known about `path` was out of date. */
  private refresh(path: string): boolean {
    const known = this.entries.get(path);
    const isListed = this.listedFolders.has(posix.dirname(path));
    // The folders above a project are watched for configurations and packages. All else that happens there ends here.
    if (!known && !isListed && !FolderWatcher.isInstallRecord(path)) return false;
    const entry = statEntry(path);
    const isSource =
      entry === "folder" ? !this.listedFolders.has(path) : entry === "file" && languageOf(path) !== undefined;
    const isNew = !known && isListed && isSource;
    const isReplaced = this.watcher?.isStale(path) === true;
    if (isNew || isReplaced || (known && known !== entry) || FolderWatcher.isInstallRecord(path)) {
      this.reset();
      return true;
    }
    if (!this.texts.has(path)) return false;
    const text = readText(path);
    if (text === this.texts.get(path)) return false;
    this.texts.set(path, text);
    if (this.buffers.has(path)) return false;
    this.textVersion++;
    if (languageOf(path) === undefined) this.layoutVersion++;
    return true;
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function statEntry(path: string): Entry {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? "file" : stats?.isDirectory() ? "folder" : "nothing";
  } catch {
    return "nothing";
  }
}

/** A file past the limit is left out, like one that cannot be read. What it exports is then unknown code. */
function readText(path: string): string | undefined {
  const text = ts.sys.readFile(path);
  return text !== undefined && text.length <= MAX_FILE_LENGTH ? text : undefined;
}
