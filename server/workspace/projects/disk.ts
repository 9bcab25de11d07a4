import { type Dirent, lstatSync, readdirSync, readFileSync, readlinkSync, statSync } from "node:fs";
import { posix, resolve } from "node:path";
import { remember } from "../../graph/collections";
import { EditorCodePage } from "../files/code-page";
import { decodeToRead } from "../files/encoding";
import { languageOf } from "../languages";
import { MAX_FILE_LENGTH } from "../limits";
import { compilerPath } from "../paths";
import { FolderWatcher } from "./folder-watcher";

export interface DiskListener {
  onChange(): void;
  onLog(message: string): void;
}

const LINK = "link to ";
type Entry = "file" | "folder" | "nothing" | `${typeof LINK}${string}`;

interface Saved {
  readonly text: string | undefined;
  /** Changes whenever the file is written. */
  readonly stamp: string;
}

/**
 * The files as the compiler sees them: open buffers over a cache of the disk, which watchers keep true. The cache goes
 * by real paths, so a file has one text by whichever link it is reached.
 */
export class Disk {
  /** Goes up when any text changes. */
  textVersion = 0;
  /** Goes up when files come or go, or a configuration changes, so that imports may lead elsewhere. */
  layoutVersion = 0;

  private readonly buffers = new Map<string, string>();
  private openByRealPath: ReadonlyMap<string, string> | undefined;
  private readonly realPaths = new Map<string, string>();
  private readonly saved = new Map<string, Saved>();
  private readonly entries = new Map<string, Entry>();
  /** The folders in which a new file may belong to a project. */
  private readonly listedFolders = new Set<string>();
  private readonly codePage = new EditorCodePage();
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
    if (text === undefined && this.listener) this.refresh(this.realPathOf(path));
    if (text !== undefined && this.listener && !this.buffers.has(path) && this.isSaved(path))
      this.learnCodePage(path, text);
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

  readonly readFile = (path: string): string | undefined => this.unsavedText(path) ?? this.savedText(path);
  readonly fileExists = (path: string): boolean => this.unsavedText(path) !== undefined || this.isSaved(path);
  readonly directoryExists = (path: string): boolean => this.entryAt(this.realPathOf(path)) === "folder";

  isSaved(path: string): boolean {
    return this.entryAt(this.realPathOf(path)) === "file";
  }

  /** The entries of `folder`. From now on, a new source file or folder there counts as a change. */
  readonly list = (folder: string): Dirent[] => {
    const real = this.realPathOf(compilerPath(folder));
    this.listedFolders.add(real);
    this.watcher?.watch(real);
    const entries = entriesOf(real);
    // What is there already, such as a build's output, is no news when it is written again.
    for (const entry of entries) {
      const path = posix.join(real, entry.name);
      if (!entry.isFile()) this.entryAt(path);
      else if (languageOf(path) && !this.entries.has(path)) this.entries.set(path, "file");
    }
    return entries;
  };

  /** Lists the folders that a pattern in a tsconfig.json reaches. */
  watchListing(folder: string, isRecursive: boolean): void {
    const reached = new Set(this.directoryExists(folder) ? [this.realPathOf(folder)] : []);
    for (const next of reached) {
      for (const entry of this.list(next)) {
        if (!isRecursive || entry.isFile() || entry.name.startsWith(".") || entry.name === "node_modules") continue;
        const path = posix.join(next, entry.name);
        if (this.directoryExists(path)) reached.add(this.realPathOf(path));
      }
    }
  }

  recheck(paths: readonly string[]): void {
    const realPaths = paths.flatMap((path) => {
      const folder = posix.dirname(path);
      const inRealFolder = posix.join(this.realPaths.get(folder) ?? folder, posix.basename(path));
      return [path, inRealFolder, this.realPaths.get(path) ?? path];
    });
    if ([...new Set(realPaths)].filter((path) => this.refresh(path)).length > 0) this.listener?.onChange();
  }

  /** Looks for changes without the help of watchers, and tells whether there were any. */
  poll(): boolean {
    const listed = [...this.listedFolders].flatMap((folder) =>
      entriesOf(folder).map(({ name }) => posix.join(folder, name)),
    );
    const isUntouched = (path: string): boolean =>
      this.saved.has(path) && this.saved.get(path)?.stamp === stampOf(path);
    const paths = [...new Set([...this.entries.keys(), ...listed])].filter(
      (path) => !FolderWatcher.isInstalled(posix.dirname(path)) && !isUntouched(path),
    );
    return paths.filter((path) => this.refresh(path)).length > 0;
  }

  /** Whatever is asked for next is read and watched anew. Syntax trees are kept as long as their text is the same. */
  reset(): void {
    this.layoutVersion++;
    this.openByRealPath = undefined;
    this.realPaths.clear();
    this.saved.clear();
    this.entries.clear();
    this.listedFolders.clear();
    this.watcher?.clear();
  }

  private learnCodePage(path: string, opened: string): void {
    try {
      const { text, isLegacy } = decodeToRead(readFileSync(path));
      if (isLegacy && this.codePage.learn(text, opened)) this.reset();
    } catch {
      // A file that cannot be read has nothing to teach.
    }
  }

  private replaceBuffer(path: string, text: string | undefined): void {
    const [before, existed] = [this.readFile(path), this.fileExists(path)];
    if (text === undefined || !this.buffers.has(path)) this.openByRealPath = undefined;
    if (text === undefined) this.buffers.delete(path);
    else this.buffers.set(path, text);
    if (this.readFile(path) !== before) this.textVersion++;
    if (this.fileExists(path) !== existed) this.layoutVersion++;
  }

  private unsavedText(path: string): string | undefined {
    this.openByRealPath ??= new Map(this.openFiles.map((name) => [this.realPathOf(name), name]));
    return this.buffers.get(path) ?? this.buffers.get(this.openByRealPath.get(this.realPathOf(path)) ?? path);
  }

  private savedText(path: string): string | undefined {
    if (!this.isSaved(path)) return undefined;
    const real = this.realPathOf(path);
    return remember(this.saved, real, () => read(real, this.codePage)).text;
  }

  /** Follows links one at a time, so that each is known and watched. A circle of them ends at a link. */
  private realPathOf(path: string): string {
    const known = this.realPaths.get(path);
    const folder = posix.dirname(path);
    if (known !== undefined || folder === path) return known ?? path;
    this.realPaths.set(path, path);
    const realFolder = this.realPathOf(folder);
    const inRealFolder = realFolder === folder ? path : posix.join(realFolder, posix.basename(path));
    const entry = this.entryAt(inRealFolder);
    const real = entry.startsWith(LINK) ? this.realPathOf(entry.slice(LINK.length)) : inRealFolder;
    this.realPaths.set(path, real);
    return real;
  }

  private entryAt(path: string): Entry {
    return remember(this.entries, path, () => {
      // The watcher comes first, so that no change can fall between the two.
      const folder = posix.dirname(path);
      if (this.watcher && folder !== path && this.entryAt(folder) === "folder") this.watcher.watch(folder);
      return statEntry(path);
    });
  }

  /** Whether what is known about a real path was out of date. */
  private refresh(path: string): boolean {
    const known = this.entries.get(path);
    const isListed = this.listedFolders.has(posix.dirname(path));
    // The folders above a project are watched for configurations and packages. All else that happens there ends here.
    if (!known && !isListed && !FolderWatcher.isInstallRecord(path)) return false;
    const entry = statEntry(path);
    // Emacs locks a file with a link such as `.#main.ts`.
    const isLock = posix.basename(path).startsWith(".#");
    const mayHoldSource = entry === "file" ? languageOf(path) !== undefined : entry !== "nothing" && !isLock;
    const isNew = !known && isListed && mayHoldSource;
    const isReplaced = this.watcher?.isStale(path) === true;
    if (isNew || isReplaced || (known && known !== entry) || FolderWatcher.isInstallRecord(path)) {
      this.reset();
      return true;
    }
    const before = this.saved.get(path);
    if (!before) return false;
    const after = read(path, this.codePage);
    // An equal text is kept, since the same string is far quicker to compare.
    this.saved.set(path, after.text === before.text ? { ...after, text: before.text } : after);
    if (after.text === before.text || this.unsavedText(path) !== undefined) return false;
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
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats?.isSymbolicLink()) return `${LINK}${compilerPath(resolve(path, "..", readlinkSync(path)))}`;
    return stats?.isFile() ? "file" : stats?.isDirectory() ? "folder" : "nothing";
  } catch {
    return "nothing";
  }
}

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return "";
  }
}

/** A file that is past the limit, or cannot be read, is left out. What it exports is then unknown code. */
function read(path: string, codePage: EditorCodePage): Saved {
  // The stamp comes first, so that a write during the reading shows as a change.
  const stamp = stampOf(path);
  try {
    const { text, isLegacy } = decodeToRead(readFileSync(path));
    return { text: text.length > MAX_FILE_LENGTH ? undefined : isLegacy ? codePage.read(text) : text, stamp };
  } catch {
    return { text: undefined, stamp };
  }
}
