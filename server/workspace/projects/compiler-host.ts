import { posix } from "node:path";
import ts from "typescript";
import { resolverFor } from "../components/resolution";
import type { Translations } from "../components/translations";
import { type SyntaxTrees, treeKeysOf } from "../incremental/syntax-trees";
import type { Configs } from "./configs";
import type { Disk } from "./disk";

/** What all projects share. */
export interface Store {
  readonly disk: Disk;
  readonly configs: Configs;
  readonly trees: SyntaxTrees;
  readonly translations: Translations;
}

/** The member is the one that `tsc --watch` and tsserver set. It is missing from the compiler's public type. */
type Host = ts.CompilerHost & Pick<ts.WatchCompilerHost<ts.BuilderProgram>, "useSourceOfProjectReferenceRedirect">;

/** `leftOut` gets the text of each file that the compiler asks for in vain. */
export function compilerHostFor(
  folder: string,
  options: ts.CompilerOptions,
  { disk, configs, trees, translations }: Store,
  leftOut: Map<string, string | undefined>,
): Host {
  const keys = treeKeysOf(options);
  const { useCaseSensitiveFileNames } = ts.sys;
  const defaultLibrary = ts.getDefaultLibFilePath(options).replaceAll("\\", "/");
  const host: Host = {
    getSourceFile: (fileName, how) => {
      const text = translations.codeOf(fileName);
      const parseOptions = typeof how === "object" ? how : { languageVersion: how };
      const kind = translations.scriptKindOf(fileName);
      const file = text === undefined ? undefined : trees.get(fileName, text, keys, parseOptions, kind);
      if (!file) leftOut.set(fileName, text);
      return file;
    },
    // Comments hold types only in JavaScript. Skipping the others saves much of the time and memory of a load.
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    // A referenced project is read from its sources: it may never have been built, and we need its function bodies.
    useSourceOfProjectReferenceRedirect: () => true,
    getParsedCommandLine: (path) => configs.at(path)?.parsed,
    readFile: disk.readFile,
    fileExists: disk.fileExists,
    directoryExists: disk.directoryExists,
    getDirectories: ts.sys.getDirectories,
    realpath: ts.sys.realpath,
    writeFile: () => undefined,
    getCurrentDirectory: () => folder,
    getDefaultLibFileName: () => defaultLibrary,
    getDefaultLibLocation: () => posix.dirname(defaultLibrary),
    getCanonicalFileName: (fileName) => (useCaseSensitiveFileNames ? fileName : fileName.toLowerCase()),
    useCaseSensitiveFileNames: () => useCaseSensitiveFileNames,
    getNewLine: () => "\n",
  };
  // The compiler changes the host in place, so that the output of a referenced project seems to exist.
  return Object.assign(host, resolverFor(host, options));
}
