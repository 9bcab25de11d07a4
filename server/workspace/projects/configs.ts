import { posix } from "node:path";
import ts from "typescript";
import { EXTRA_EXTENSIONS } from "../components/resolution";
import { languageOf } from "../languages";
import type { Disk } from "./disk";

export interface Config {
  readonly path: string;
  readonly parsed: ts.ParsedCommandLine;
  readonly fileNames: ReadonlySet<string>;
}

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];

/** "No inputs were found" and "The 'files' list is empty": no obstacle to anything that we do. */
const HARMLESS_ERRORS = new Set([18002, 18003]);

/** Finds and reads tsconfig.json and jsconfig.json files. What it has read lasts until the layout of the disk changes. */
export class Configs {
  private readonly byPath = new Map<string, Config | undefined>();
  private layoutVersion = -1;

  constructor(
    private readonly disk: Disk,
    private readonly onProblem: (message: string) => void,
  ) {}

  /** The nearest configuration that lists the file, be it one above the file or one that such a one refers to. */
  listing(fileName: string): Config | undefined {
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

  /** Nearest first. A package in node_modules is not configured by the project that installed it. */
  *above(fileName: string): Generator<Config> {
    for (let inner = fileName, folder; (folder = posix.dirname(inner)) !== inner; inner = folder) {
      if (folder === "." || posix.basename(folder) === "node_modules") return;
      for (const name of CONFIG_NAMES) {
        const config = this.at(posix.join(folder, name));
        if (config) yield config;
      }
    }
  }

  at(path: string): Config | undefined {
    if (this.layoutVersion !== this.disk.layoutVersion) this.byPath.clear();
    this.layoutVersion = this.disk.layoutVersion;
    if (!this.byPath.has(path)) this.byPath.set(path, this.read(path));
    return this.byPath.get(path);
  }

  /** Whether the file is not on the disk, as one that is new or has been deleted, but is where the project's files are. */
  private wouldList({ parsed }: Config, fileName: string): boolean {
    if (this.disk.isSaved(fileName) || (languageOf(fileName)?.startsWith("javascript") && !parsed.options.allowJs))
      return false;
    const key = (path: string): string => (ts.sys.useCaseSensitiveFileNames ? path : path.toLowerCase());
    return Object.keys(parsed.wildcardDirectories ?? {}).some((folder) => key(fileName).startsWith(`${key(folder)}/`));
  }

  /** As much of a broken configuration is used as can be read. */
  private read(path: string): Config | undefined {
    const { disk } = this;
    if (!disk.fileExists(path)) return undefined;
    const complain = ({ messageText, file, start }: ts.Diagnostic): void => {
      const place = file ? `${file.fileName}:${file.getLineAndCharacterOfPosition(start ?? 0).line + 1}` : path;
      this.onProblem(`${place}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
    };
    const parsed = ts.getParsedCommandLineOfConfigFile(
      path,
      undefined,
      {
        useCaseSensitiveFileNames: ts.sys.useCaseSensitiveFileNames,
        getCurrentDirectory: () => posix.dirname(path),
        readDirectory: ts.sys.readDirectory,
        fileExists: disk.fileExists,
        readFile: disk.readFile,
        onUnRecoverableConfigFileDiagnostic: complain,
      },
      undefined,
      undefined,
      EXTRA_EXTENSIONS,
    );
    if (!parsed) return undefined;

    const error = ts.getConfigFileParsingDiagnostics(parsed).find(({ code }) => !HARMLESS_ERRORS.has(code));
    if (error) complain(error);
    for (const [folder, flags] of Object.entries(parsed.wildcardDirectories ?? {})) {
      disk.watchListing(folder, flags === ts.WatchDirectoryFlags.Recursive);
    }
    return { path, parsed, fileNames: new Set(parsed.fileNames) };
  }
}
