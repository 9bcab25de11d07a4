// Reads the two .grammar files. A section is a list of templates, one a line, in which these signs are filled in:
//
//   $kind       an expression of that kind          %kind   a variable, whose value is about to be changed
//   +kind       one that cannot grow without bound  &kind   a variable that may be assigned
//   @kind       declares a constant or parameter    ~kind   a variable from outside all loops
//   ^kind       declares what may be assigned       ?kind   a variable to test; `?a→b` is of kind b from here on
//   T, TYPE     one kind, and its type              #2      the same text as the second sign of the template
//   «…»         left out of JavaScript              ¶       a line break
//
// `$` also names the parts of statements that writer.ts knows: $loop, $block, $jump and so on.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

export interface Sign {
  readonly sign: string;
  readonly name: string;
  readonly narrowedTo?: string;
}

export interface Template {
  readonly text: string;
  readonly parts: readonly (string | Sign)[];
  /** The kinds and parts of statements that its signs name. */
  readonly mentions: readonly string[];
  /** Whether, as an expression, it can be an operand without parentheses. */
  readonly isTight: boolean;
}

export interface Section {
  readonly type: string;
  readonly names: readonly string[];
  readonly templates: Template[];
}

const SIGN = /([$%&?~+@^](?:T|[a-z]+)(?:→\w+)?|#\d)/;

export const SECTIONS = new Map([...readSections("expressions"), ...readSections("statements")]);
export const KINDS = [...SECTIONS].filter(([, { type }]) => type).map(([kind]) => kind);

export function sectionOf(name: string): Section {
  const section = SECTIONS.get(name);
  if (!section) throw new Error(`The grammar has no section [${name}].`);
  return section;
}

/** No two kinds share a name for their variables. */
export function kindOfName(name: string): string | undefined {
  const stem = name.replace(/\d+$/, "");
  return KINDS.find((kind) => sectionOf(kind).names.includes(stem));
}

export function readSections(file: string): [string, Section][] {
  const sections: [string, Section][] = [];
  for (const line of readFileSync(join(__dirname, `${file}.grammar`), "utf8").split(/\r?\n/)) {
    const [, name, type = "", names = ""] = /^\[(\w+)\](?: (.+) = ([\w ]+))?$/.exec(line) ?? [];
    if (name) sections.push([name, { type, names: names.split(" "), templates: [] }]);
    else if (line && !line.startsWith("//")) sections.at(-1)![1].templates.push(parseTemplate(line));
  }
  return sections;
}

function parseTemplate(text: string): Template {
  const parts = text.split(SIGN).map((part, i) => {
    if (i % 2 === 0) return part.replaceAll("¶", "\n");
    const [name, narrowedTo] = part.slice(1).split("→");
    return { sign: part[0], name, narrowedTo };
  });
  const sample = parts.map((part) => (typeof part === "string" ? part.replace(/[«»]/g, "") : "x")).join("");
  const [statement] = ts.createSourceFile("sample.ts", sample, ts.ScriptTarget.ESNext).statements;
  return {
    text,
    parts,
    mentions: parts.flatMap((part) => (typeof part === "string" ? [] : [part.name])),
    isTight: ts.isExpressionStatement(statement) && ts.isLeftHandSideExpression(statement.expression),
  };
}
