import { posix } from "node:path";
import ts from "typescript";
import { remember } from "../../graph/collections";
import { EXTRA_EXTENSIONS } from "../components/resolution";
import { isRepository } from "../files/gitignore";
import { languageOf } from "../languages";
import { foldersAbove } from "../paths";
import { optionsOfConfig, optionsOfLooseFiles } from "./compiler-options";
import type { Disk } from "./disk";
import { compilerVersionFor } from "./manifests";
import { Repository, rootOf } from "./repository";

export interface Config {
  readonly path: string;
  readonly parsed: ts.ParsedCommandLine;
  readonly fileNames: ReadonlySet<string>;
  /** What is wrong with it, for the user. As much of a broken configuration is used as can be read. */
  readonly problem: string | undefined;
}

/** What the files that no configuration lists have in common, if they lie below the same one, or in one repository. */
export interface LooseGroup {
  readonly key: string;
  readonly options: ts.CompilerOptions;
}

class Known {
  readonly configs = new Map<string, Config | undefined>();
  readonly listings = new Map<string, Config | undefined>();
  readonly looseGroups = new Map<string, LooseGroup>();
  readonly looseGroupsOfFolders = new Map<string, LooseGroup>();
  readonly repositories = new Map<string, Repository>();
  readonly rootsOfFolders = new Map<string, string>();

  constructor(readonly layoutVersion: number) {}
}

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];

/** "No inputs were found" and "The 'files' list is empty": no obstacle to anything that we do. */
const HARMLESS_ERRORS = new Set([18002, 18003]);

/** Finds the configuration and the repository of a file. What it has read lasts until the layout of the disk changes. */
export class Configs {
  private cache = new Known(-1);

  constructor(private readonly disk: Disk) {}

  /** The nearest configuration that lists the file, be it one above the file or one that such a one refers to. */
  listing(fileName: string): Config | undefined {
    return remember(this.known.listings, fileName, () => this.findListing(fileName));
  }

  /** A file that no configuration lists may still be imported by one that the nearest lists. */
  nearestFor(fileName: string): Config | undefined {
    return this.listing(fileName) ?? this.above(fileName).next().value;
  }

  at(path: string): Config | undefined {
    return remember(this.known.configs, path, () => this.read(path));
  }

  looseGroupOf(fileName: string): LooseGroup {
    const { looseGroups, looseGroupsOfFolders } = this.known;
    return remember(looseGroupsOfFolders, posix.dirname(fileName), () => {
      const config: Config | undefined = this.above(fileName).next().value;
      const compilerVersion = compilerVersionFor(fileName, this.disk);
      const top = config?.path ?? [...foldersAbove(fileName)].find(isRepository);
      const key = `below ${top} for TypeScript ${compilerVersion}`;
      return remember(looseGroups, key, () => ({
        key,
        options: optionsOfLooseFiles({ ...config?.parsed.options, compilerVersion }),
      }));
    });
  }

  repositoryOf(fileName: string): Repository {
    const { repositories, rootsOfFolders } = this.known;
    const root = remember(rootsOfFolders, posix.dirname(fileName), () => rootOf(fileName, this.disk));
    return remember(repositories, root, () => new Repository(root, this.disk, this));
  }

  private get known(): Known {
    const { layoutVersion } = this.disk;
    if (this.cache.layoutVersion !== layoutVersion) this.cache = new Known(layoutVersion);
    return this.cache;
  }

  private findListing(fileName: string): Config | undefined {
    const seen = new Set<Config>();
    for (const above of this.above(fileName)) {
      const pending = [above];
      for (let config; (config = pending.shift());) {
        if (seen.has(config)) continue;
        seen.add(config);
        if (config.fileNames.has(fileName) || this.wouldList(config, fileName)) return config;
        const references = config.parsed.projectReferences ?? [];
        pending.push(...references.flatMap((reference) => this.at(ts.resolveProjectReferencePath(reference)) ?? []));
      }
    }
    return undefined;
  }

  /** Nearest first. */
  private *above(fileName: string): Generator<Config> {
    for (const folder of foldersAbove(fileName)) {
      for (const name of CONFIG_NAMES) {
        const config = this.at(posix.join(folder, name));
        if (config) yield config;
      }
    }
  }

  /** Whether the file is not on the disk, as one that is new or has been deleted, but is where the project's files are. */
  private wouldList({ parsed }: Config, fileName: string): boolean {
    if (this.disk.isSaved(fileName) || (languageOf(fileName)?.startsWith("javascript") && !parsed.options.allowJs))
      return false;
    const key = (path: string): string => (ts.sys.useCaseSensitiveFileNames ? path : path.toLowerCase());
    return Object.keys(parsed.wildcardDirectories ?? {}).some((folder) => key(fileName).startsWith(`${key(folder)}/`));
  }

  private read(path: string): Config | undefined {
    const { disk } = this;
    if (!disk.fileExists(path)) return undefined;
    const host: ts.ParseConfigHost = {
      useCaseSensitiveFileNames: ts.sys.useCaseSensitiveFileNames,
      readDirectory: ts.sys.readDirectory,
      fileExists: disk.fileExists,
      readFile: disk.readFile,
      // A base in a linked package extends its own neighbours, and not the link's.
      realpath: ts.sys.realpath,
    };
    const text = disk.readFile(path);
    const json = ts.parseJsonText(path, text ?? "");
    const parsed = ts.parseJsonSourceFileConfigFileContent(
      json,
      host,
      posix.dirname(path),
      undefined,
      path,
      undefined,
      EXTRA_EXTENSIONS,
    );
    // The compiler has left hidden members on the options, which a copy would lack.
    Object.assign(parsed.options, optionsOfConfig(path, parsed, compilerVersionFor(path, disk)));

    for (const [folder, flags] of Object.entries(parsed.wildcardDirectories ?? {})) {
      disk.watchListing(folder, flags === ts.WatchDirectoryFlags.Recursive);
    }
    const error = ts.getConfigFileParsingDiagnostics(parsed).find(({ code }) => !HARMLESS_ERRORS.has(code));
    const problem = text === undefined ? `${path} cannot be read.` : error && describe(error, path);
    return { path, parsed, fileNames: new Set(parsed.fileNames), problem };
  }
}

function describe({ messageText, file, start }: ts.Diagnostic, path: string): string {
  const place = file ? `${file.fileName}:${file.getLineAndCharacterOfPosition(start ?? 0).line + 1}` : path;
  return `${place}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
}
