// Generated and vendored files. A fix there is lost at the next build or upgrade.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Exclusions, type PatternList } from "../../../shared/exclusions";
import { languageOf } from "../languages";
import { decode } from "./encoding";
import { isRepository, textIfThere } from "./gitignore";
import type { Filter } from "./walk";

const FOREIGN_NAMES = [
  "{vendor,vendored,third_party,third-party,3rdparty,bower_components,jspm_packages,.yarn}",
  "{generated,__generated__,*.generated.*,*[.-]min.{js,mjs,cjs},.pnp.*}",
];

/** Up to the first code but a shebang or a directive. */
const HEADER = /^(?:\s+|#!.*|\/\/.*|\/\*[^]*?\*\/|(["'])use \w+\1;?)*/;
const HEADER_LENGTH = 4000;
const GENERATOR_MARKS = [
  /@generated\b|<auto-?generated|\bDO NOT (EDIT|MODIFY)\b/,
  /\bthis (file|code|module|class) (was|is|has been) (auto(matically)?[- ]?)?generated\b/i,
  /^\W*(Auto-?generated|Automatically generated|Generated|Code generated) (by|from|with|using|file|code)\b/m,
  /^\W*(AUTO-?)?GENERATED\b/m,
  /generated\b[^]{0,200}\bdo not (edit|modify)\b/i,
  // Generators switch off both the linter and the compiler. Code that is being migrated keeps at least one.
  /^(?=[^]*\/\* *eslint-disable *\*\/)(?=[^]*@ts-nocheck)/,
];
const SOURCE_MAP_LINK = /^\/\/[#@] sourceMappingURL=\S+\s*$/;
/** Minified code has at least this many characters, in lines that are this long on average. */
const MINIFIED = { length: 2000, lineLength: 500 };

/** Rejects a file by its name, by a `linguist-` attribute in .gitattributes, or by what it says of itself. */
export class ForeignCode implements Filter {
  private readonly marked: Exclusions;

  private constructor(private readonly lists: readonly PatternList[]) {
    this.marked = new Exclusions(...lists);
  }

  /** Undefined if all of `folder` is foreign, since the user has then asked for such files. */
  static at(folder: string): ForeignCode | undefined {
    const filter = new ForeignCode([{ patterns: FOREIGN_NAMES, folder: dirname(folder) }, ...attributesDownTo(folder)]);
    return filter.marked.has(join(folder, "*")) ? undefined : filter;
  }

  rejects(path: string, isFolder: boolean): boolean {
    return isFolder ? this.marked.hasAllOf(path) : this.marked.has(path) || isGenerated(path);
  }

  enter(folder: string): ForeignCode {
    const own = attributesIn(folder);
    return own.patterns.length > 0 ? new ForeignCode([...this.lists, own]) : this;
  }
}

function attributesDownTo(folder: string): PatternList[] {
  const isTop = isRepository(folder) || dirname(folder) === folder;
  return [...(isTop ? [] : attributesDownTo(dirname(folder))), attributesIn(folder)];
}

function attributesIn(folder: string): PatternList {
  const patterns = (textIfThere(join(folder, ".gitattributes")) ?? "").split("\n").flatMap((line) => {
    const [, pattern, attributes = ""] = /^\s*([^#\s]\S*)(.*)/.exec(line) ?? [];
    if (/\slinguist-(generated|vendored)(=true)?(\s|$)/.test(attributes)) return pattern;
    return /\s(-linguist-(generated|vendored)|linguist-(generated|vendored)=false)/.test(attributes)
      ? `!${pattern}`
      : [];
  });
  return { patterns, folder };
}

function isGenerated(path: string): boolean {
  let text: string;
  try {
    text = decode(readFileSync(path)).text;
  } catch {
    // Whoever analyzes the file will say why it cannot be read.
    return false;
  }
  const header = HEADER.exec(text.slice(0, HEADER_LENGTH))?.[0] ?? "";
  return GENERATOR_MARKS.some((mark) => mark.test(header)) || isCompiledCode(path, text);
}

/** Whether it is a compiler's or a minifier's output. */
export function isCompiledCode(path: string, text: string): boolean {
  if (languageOf(path) !== "javascript") return false;
  const lines = text.trimEnd().split(/\r\n?|\n/);
  const isMinified = text.length >= MINIFIED.length && text.length / lines.length >= MINIFIED.lineLength;
  return isMinified || SOURCE_MAP_LINK.test(lines[lines.length - 1]);
}
