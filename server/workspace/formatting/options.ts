// Finds how a project formats a file. Its configuration is read and never run, and its plugins are not loaded.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import type { Options } from "prettier";
import { member } from "../../../shared/settings";
import { languageOf } from "../languages";
import { foldersAbove } from "../paths";
import { editorConfigFor, matchesIn } from "./editorconfig";
import { staticValueOf } from "./static-value";

export interface Style {
  readonly options: Options;
  /** False when they come from code or a package that could not be read. The file's own text must then tell. */
  readonly isComplete: boolean;
}

/** In Prettier's order. Oxfmt lays code out as Prettier does, with the same options. */
const CONFIG_NAMES = [
  ".prettierrc",
  ...["json", "yml", "yaml", "json5"].map((extension) => `.prettierrc.${extension}`),
  ...["js", "ts", "mjs", "mts", "cjs", "cts"].flatMap((extension) => [
    `.prettierrc.${extension}`,
    `prettier.config.${extension}`,
  ]),
  ".prettierrc.toml",
  ".oxfmtrc.json",
  ".oxfmtrc.jsonc",
];

const LAYOUT_OPTIONS = new Set(
  `printWidth tabWidth useTabs semi singleQuote quoteProps jsxSingleQuote trailingComma bracketSpacing bracketSameLine
  arrowParens objectWrap singleAttributePerLine experimentalTernaries experimentalOperatorPosition`.split(/\s+/),
);

/** Undefined if the project has no formatter that we know. */
export function styleOf(fileName: string, parse: (path: string, text: string) => unknown): Style | undefined {
  let config: { readonly path: string; readonly value: unknown } | undefined;
  let version: number | undefined;
  for (const folder of foldersAbove(fileName)) {
    const path = posix.join(folder, "package.json");
    const manifest = staticValueOf(path, read(path) ?? "");
    const range =
      member(member(manifest, "devDependencies"), "prettier") ?? member(member(manifest, "dependencies"), "prettier");
    if (typeof range === "string") version ??= Number(/\d+/.exec(range)?.[0] ?? 3);
    config ??= member(manifest, "prettier") ? { path, value: member(manifest, "prettier") } : configIn(folder, parse);
    if (config && version) break;
  }
  if (!config && !version) return undefined;

  const { path = fileName, value } = config ?? { value: {} };
  const overrides = [member(value, "overrides")].flat().filter((override) => {
    const matches = (key: string): boolean =>
      [member(override, key)]
        .flat()
        .some((glob) => typeof glob === "string" && matchesIn(posix.dirname(path), glob, fileName));
    return matches("files") && !matches("excludeFiles");
  });
  const stated = [value, ...overrides.map((override) => member(override, "options"))]
    .flatMap((options) => Object.entries(options ?? {}))
    .filter(([name, option]) => LAYOUT_OPTIONS.has(name) && option !== undefined);
  return {
    options: { ...defaultsOf(path, version), ...editorConfigFor(fileName, read), ...Object.fromEntries(stated) },
    isComplete: typeof value === "object" && !languageOf(path),
  };
}

function configIn(
  folder: string,
  parse: (path: string, text: string) => unknown,
): { path: string; value: unknown } | undefined {
  for (const path of CONFIG_NAMES.map((name) => posix.join(folder, name))) {
    const text = read(path);
    if (text !== undefined) return { path, value: text.trim() === "" ? {} : parse(path, text) };
  }
  return undefined;
}

function defaultsOf(configPath: string, prettierVersion = 3): Options {
  if (configPath.includes("/.oxfmtrc")) return { printWidth: 100 };
  if (prettierVersion < 2) return { trailingComma: "none", arrowParens: "avoid" };
  return prettierVersion < 3 ? { trailingComma: "es5" } : {};
}

function read(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  } catch {
    return undefined;
  }
}

/** What the text shows of the options that its configuration does not state, the likeliest first. */
export function guessesFor(text: string, { options, isComplete }: Style): Options[] {
  if (isComplete) return [options];
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const widths = text.split(/\r?\n/).flatMap((line) => (/["'`]|\/[/*]|^\s*\*/.test(line) ? [] : line.length));
  const shown: Options = {
    singleQuote: count(/'/g) > count(/"/g),
    semi: count(/;\r?$/gm) > count(/^\s*(const|let|return|import) .*[\w)'"]\r?$/gm),
    useTabs: count(/^\t/gm) > count(/^ {2}/gm),
    tabWidth: /\{\r?\n( +)\S/.exec(text)?.[1].length ?? 2,
    printWidth: [80, 100].find((limit) => widths.every((width) => width <= limit)) ?? 120,
    arrowParens: count(/[(,] ?\w+ =>/g) > count(/\(\w+\) =>/g) ? "avoid" : "always",
  };
  const endsArgumentsInComma = count(/,\r?\n\s*\)/g) > 0;
  const guess = { ...shown, ...options };
  return [
    endsArgumentsInComma ? { ...guess, trailingComma: "all" } : guess,
    { ...guess, trailingComma: "none" },
    options,
  ];
}
