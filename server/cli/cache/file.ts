// Where the cache is kept between runs. No failure here is an error: it only costs the time of a fresh run.
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { deserialize, serialize } from "node:v8";
import { gunzipSync, gzipSync } from "node:zlib";
import { digestOf } from "../../workspace/files/inputs";
import { compilerPath, foldersAbove } from "../../workspace/paths";

const FORMAT_VERSION = 1;

/** Each list of files and each set of options has its own, and the newest are kept. One takes a few megabytes. */
const MAX_FILES = 16;

export class CacheFile<Content> {
  private readonly folder = cacheFolder();
  private readonly path: string;
  private readonly version = [FORMAT_VERSION, process.version, digestOfBundles()].join(" ");

  /** `key` tells this command from others, as JSON. */
  constructor(key: unknown) {
    this.path = join(this.folder, `${digestOf(JSON.stringify([process.cwd(), key]))}.gz`);
  }

  /** The checksum of gzip finds any damage. */
  read(): Content | undefined {
    try {
      const [version, content] = deserialize(gunzipSync(readFileSync(this.path))) as [string, Content];
      return version === this.version ? content : undefined;
    } catch {
      return undefined;
    }
  }

  /** Another run sees the old file or the new one, and never a part. */
  write(content: Content): void {
    const staging = `${this.path}.${randomUUID()}`;
    try {
      mkdirSync(this.folder, { recursive: true });
      // It holds the text of the project's files.
      writeFileSync(staging, gzipSync(serialize([this.version, content]), { level: 1 }), { mode: 0o600 });
      renameSync(staging, this.path);
      this.prune();
    } catch {
      // The folder is read-only or full, or another run has pruned it. A later one prunes what is left of `staging`.
    }
  }

  private prune(): void {
    const paths = readdirSync(this.folder).map((name) => join(this.folder, name));
    const newestFirst = paths.map((path) => ({ path, time: statSync(path).mtimeMs })).sort((a, b) => b.time - a.time);
    for (const { path } of newestFirst.slice(MAX_FILES)) rmSync(path);
  }
}

/** A project that has no node_modules is not given one. */
function cacheFolder(): string {
  const project = [...foldersAbove(compilerPath(resolve("package.json")))]
    .filter((folder) => existsSync(join(folder, "package.json")))
    .find((folder) => existsSync(join(folder, "node_modules")));
  return project ? join(project, "node_modules/.cache/loop-insight") : join(cachesOfUser(), "loop-insight/checks");
}

function cachesOfUser(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

/** Two builds may have one version number. */
function digestOfBundles(): string {
  const bundles = readdirSync(__dirname).filter((name) => name.endsWith(".js"));
  return digestOf(bundles.map((name) => digestOf(readFileSync(join(__dirname, name)))).join());
}
