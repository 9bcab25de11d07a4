// Reads case files. test/fixtures/cases/README.md describes their format.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Span } from "../../server/syntax/nodes";

export const CASES_FOLDER = join(__dirname, "../fixtures/cases");

const EXTENSIONS = ["js", "jsx", "tsx"];
const SETTINGS = [...EXTENSIONS, "crlf", "loose", "checked", "broken"];

export interface Case {
  readonly name: string;
  readonly expectations: readonly string[];
  readonly settings: readonly string[];
  /** The name of the file with the mark, which is the first of `files`. */
  readonly entry: string;
  readonly files: Readonly<Record<string, string>>;
  /** Empty, at the start of the file, if there is no mark. */
  readonly mark: Span;
  /** The entry's text after the fix at the mark. */
  readonly fixed?: string;
}

export function caseFileNames(): string[] {
  return readdirSync(CASES_FOLDER).filter((name) => name.endsWith(".cases"));
}

export function readCases(path: string): Case[] {
  const [, ...sections] = readFileSync(path, "utf8").split(/^=== /m);
  return sections.map(parseCase);
}

function parseCase(section: string): Case {
  const [head, ...lines] = section.split("\n");
  const [name, ...fields] = head.split(" | ").map((field) => field.trim());
  const settings = fields.filter((field) => SETTINGS.includes(field));
  const entry = `main.${settings.find((setting) => EXTENSIONS.includes(setting)) ?? "ts"}`;

  const parts = new Map([[entry, ""]]);
  let current = entry;
  for (const line of lines) {
    if (line === ">>>" || line.startsWith("--- ")) current = line.replace("--- ", "");
    else parts.set(current, `${parts.get(current) ?? ""}${line}\n`);
  }
  const lineEnd = settings.includes("crlf") ? "\r\n" : "\n";
  const { ">>>": fixed, ...files } = Object.fromEntries(
    [...parts].map(([part, text]) => [part, `${text.trimEnd()}\n`.replaceAll("\n", lineEnd)]),
  );

  const marked = files[entry];
  const mark = marked.includes("⟦")
    ? { start: marked.indexOf("⟦"), end: marked.indexOf("⟧") - 1 }
    : { start: 0, end: 0 };
  files[entry] = marked.replace(/[⟦⟧]/g, "");
  return {
    name,
    expectations: fields.filter((field) => !settings.includes(field)),
    settings,
    entry,
    files,
    mark,
    fixed,
  };
}
