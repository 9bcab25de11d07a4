import { homedir } from "node:os";
import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import ts from "typescript";
import { isWithin } from "../../../shared/paths";
import { member } from "../../../shared/settings";
import { append, remember } from "../../graph/collections";
import { isCompiledCode } from "../files/foreign-code";
import { GitIgnore, isRepository } from "../files/gitignore";
import { sourceFilesIn } from "../files/walk";
import { compilerPath, foldersAbove } from "../paths";
import type { Configs } from "./configs";
import type { Disk } from "./disk";
import { manifestIn } from "./manifests";

/** Outside version control, a root may be a folder of downloads. */
const MAX_FOLDERS = { underGit: 50_000, elsewhere: 2000 };
const WORKSPACE_FILES = ["pnpm-workspace.yaml", "lerna.json", "nx.json", "rush.json"];

/** It also matches in comments and strings, which only adds edges. */
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?["'`]([^"'`\n]+)["'`]/g;
const ENDING = /(\/index)?(\.[cm]?[jt]sx?)?\/?$/;
const PACKAGE_NAME = /^(@[^/]+\/)?[^/]+/;

const MODULE_SYNTAX = /^\s*(import|export)\b|\brequire\s*\(|\bmodule\.exports\b/m;
const MAY_OVERRIDE = /\b(extends|implements|prototype|defineProperty|Proxy)\b/;

/** How a file may bear on others, by its text alone. */
export interface Ties {
  readonly specifiers: readonly string[];
  /** The scripts of a page share their top level without importing each other. */
  readonly isScript: boolean;
  readonly mayOverride: boolean;
}

function tiesIn(file: string, text: string): Ties {
  if (isCompiledCode(file, text)) return { specifiers: [], isScript: false, mayOverride: false };
  return {
    specifiers: Array.from(text.matchAll(IMPORT), ([, specifier]) => specifier),
    isScript: /\.jsx?$/.test(file) && !MODULE_SYNTAX.test(text),
    mayOverride: MAY_OVERRIDE.test(text),
  };
}

/** The folder that holds all the code that may use a file: its git repository, or else the best guess at that. */
export function rootOf(fileName: string, disk: Disk): string {
  const home = compilerPath(homedir());
  const folders = [...foldersAbove(fileName)].filter((folder) => !isWithin(folder, home));
  const has = (folder: string, name: string): boolean => disk.fileExists(posix.join(folder, name));
  const isWorkspace = (folder: string): boolean =>
    WORKSPACE_FILES.some((name) => has(folder, name)) || !!member(manifestIn(folder, disk), "workspaces");
  const guesses = [
    compilerPath(process.cwd()),
    folders.find(isWorkspace),
    ...["package.json", "tsconfig.json", "jsconfig.json"].map((name) => folders.find((folder) => has(folder, name))),
  ];
  const guess = (): string | undefined => folders.findLast((folder) => guesses.includes(folder));
  return folders.find(isRepository) ?? guess() ?? posix.dirname(fileName);
}

/** The source files under a root, and which imports which, found without parsing. It holds for one layout of the disk. */
export class Repository {
  readonly files: readonly string[];
  /** By the path without its extension or `/index`, as an import may give it. */
  private readonly filesByStem = new Map<string, string[]>();
  private readonly filesByPackage = new Map<string | undefined, string[]>();
  private readonly packagesByName = new Map<unknown, string>();
  private readonly packagesOfFolders = new Map<string, string | undefined>();
  private readonly scanned = new Map<string, { text: string; ties: Ties }>();
  private readonly resolutions = new Map<string, string | undefined>();

  constructor(
    root: string,
    private readonly disk: Disk,
    private readonly configs: Configs,
  ) {
    let budget = isRepository(root) ? MAX_FOLDERS.underGit : MAX_FOLDERS.elsewhere;
    const list: Disk["list"] = (folder) => (budget-- > 0 ? disk.list(folder) : []);
    this.files = disk.directoryExists(root)
      ? [...sourceFilesIn(root, [GitIgnore.at(root)], list)].map(compilerPath)
      : [];
    for (const file of this.files) {
      append(this.filesByStem, file.replace(ENDING, ""), file);
      append(this.filesByPackage, this.packageOf(file), file);
    }
    for (const folder of this.filesByPackage.keys()) {
      if (folder) this.packagesByName.set(member(manifestIn(folder, disk), "name"), folder);
    }
  }

  /** The same object for as long as edits leave it true. */
  tiesOf(file: string): Ties {
    const text = this.disk.readFile(file) ?? "";
    const known = this.scanned.get(file);
    if (known?.text === text) return known.ties;
    const found = tiesIn(file, text);
    const ties = known && isDeepStrictEqual(known.ties, found) ? known.ties : found;
    this.scanned.set(file, { text, ties });
    return ties;
  }

  /** The source file that an import means, unless it leads to a build's output or out of the repository. */
  sourceOf(specifier: string, importer: string): string | undefined {
    const path = this.pathOf(specifier, importer);
    const files = path === undefined ? undefined : this.filesByStem.get(path.replace(ENDING, ""));
    return files?.find((file) => file === path) ?? files?.find((file) => !file.includes("/index.")) ?? files?.[0];
  }

  /** The files whose code an import may give. A package's build, be it there or not, stands for all of its sources. */
  targetsOf(specifier: string, importer: string): string | readonly string[] | undefined {
    const source = this.sourceOf(specifier, importer);
    if (source) return source;
    const path = this.pathOf(specifier, importer);
    const isAsset = /\.(json|s?css|less|svg|png|jpe?g)$/.test(specifier);
    const isBuild = path !== undefined && !isAsset && (path.endsWith(".d.ts") || !this.isInPackageOf(importer, path));
    const folder = this.packageNamedBy(specifier) ?? (isBuild ? this.packageOf(path) : undefined);
    return folder === undefined ? undefined : this.filesByPackage.get(folder);
  }

  private pathOf(specifier: string, importer: string): string | undefined {
    if (/^\.\.?(\/|$)/.test(specifier)) return posix.join(posix.dirname(importer), specifier);
    const config = this.configs.nearestFor(importer);
    return remember(this.resolutions, `${config?.path} ${this.packageOf(importer)} ${specifier}`, () => {
      const { disk } = this;
      // Looking into installed packages would take most of the time.
      const isOurs = this.packageNamedBy(specifier) !== undefined;
      const directoryExists = (path: string): boolean =>
        (isOurs || !path.includes("/node_modules")) && disk.directoryExists(path);
      const host = { fileExists: disk.fileExists, readFile: disk.readFile, directoryExists, realpath: ts.sys.realpath };
      const options = { ...config?.parsed.options, moduleResolution: ts.ModuleResolutionKind.Bundler, allowJs: true };
      return ts.resolveModuleName(specifier, importer, options, host).resolvedModule?.resolvedFileName;
    });
  }

  private packageNamedBy(specifier: string): string | undefined {
    return this.packagesByName.get(PACKAGE_NAME.exec(specifier)?.[0] ?? "");
  }

  private isInPackageOf(file: string, path: string): boolean {
    return this.packageOf(file) === this.packageOf(posix.join(path, "index"));
  }

  /** The nearest folder above with a package.json. */
  private packageOf(path: string): string | undefined {
    return remember(this.packagesOfFolders, posix.dirname(path), () =>
      [...foldersAbove(path)].find((folder) => this.disk.fileExists(posix.join(folder, "package.json"))),
    );
  }
}
