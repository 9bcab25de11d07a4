import { dirname, isAbsolute, join, relative } from "node:path";
import { isWithin, realPathOf } from "../../shared/paths";
import { pathOf } from "./file-names";

/**
 * A folder that the editor may have opened through a link, or with its drive letter in the other case. The compiler
 * resolves packages to real paths, so it must get those, or it would take one file for two.
 */
export class Folder {
  private readonly realPath: string;

  constructor(readonly path: string) {
    this.realPath = isAbsolute(path) ? realPathOf(path) : path;
  }

  /** Links below the folder stay, since a tsconfig.json lists files through them. */
  toReal(path: string): string {
    return rebased(path, this.path, this.realPath);
  }

  /** A path as the editor spells it, so that it does not open the file a second time. */
  fromReal(path: string): string {
    return rebased(path, this.realPath, this.path);
  }
}

function rebased(path: string, from: string, to: string): string {
  return from !== to && isWithin(from, path) ? join(to, relative(from, path)) : path;
}

/** The folders of the workspace. */
export class Folders {
  private paths: readonly string[] = [];
  /** The innermost first. Each is there under its real path too, which some editors give for the files in it. */
  private folders: readonly Folder[] = [];

  change(added: readonly { uri: string }[], removed: readonly { uri: string }[] = []): void {
    const pathsOf = (folders: typeof added): string[] => folders.flatMap(({ uri }) => pathOf(uri) ?? []);
    const gone = pathsOf(removed);
    this.paths = [...this.paths.filter((path) => !gone.includes(path)), ...pathsOf(added)];
    const spellings = new Set(this.paths.flatMap((path) => [path, new Folder(path).toReal(path)]));
    this.folders = [...spellings].sort((a, b) => b.length - a.length).map((path) => new Folder(path));
  }

  around(path: string): Folder | undefined {
    return this.folders.find((folder) => isWithin(folder.path, path));
  }

  /** The workspace folder of a file, or else the folder that it is in. Undefined unless `uri` is that of a file. */
  homeOf(uri: string): Folder | undefined {
    const path = pathOf(uri);
    return path === undefined ? undefined : (this.around(path) ?? new Folder(dirname(path)));
  }
}
