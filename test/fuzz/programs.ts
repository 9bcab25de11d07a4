// Random programs. Each is a module that exports `subject`, a function with a loop, for driver.ts to call.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { sectionOf } from "./grammar";
import { argumentWith, type Hazard, type HazardName, HAZARDS } from "./hazards";
import { EXITS, type Home, type OuterVariable, type Scope, Writer } from "./writer";

export interface Sample {
  readonly extension: "ts" | "js";
  readonly text: string;
  /** It decides the compiler options too, so all programs of a batch have the same. */
  readonly hazard?: HazardName;
}

/** The other files of every program's project. */
export const PROJECT = Object.fromEntries(
  ["helpers.ts", "samples.ts"].map((name) => [name, readFileSync(join(__dirname, "../fixtures/fuzz", name), "utf8")]),
);

/** campaign.ts does the shrinking, in batches. */
class Programs extends fc.Arbitrary<Sample> {
  constructor(private readonly hazard?: HazardName) {
    super();
  }

  generate(random: fc.Random): fc.Value<Sample> {
    return new fc.Value(writeProgram(random, this.hazard), undefined);
  }

  canShrinkWithoutContext(value: unknown): value is Sample {
    return typeof value === "object" && value !== null && "text" in value;
  }

  shrink(): fc.Stream<fc.Value<Sample>> {
    return fc.Stream.nil();
  }
}

export const programsWith = (hazard?: HazardName) => new Programs(hazard);

const VALUE_EXPORTS = exportsOfHelpers("const|class|function\\*?");
const TYPE_EXPORTS = exportsOfHelpers("interface|type");

const FORMS = [
  ...Array(4).fill({ async: "", star: "", pause: "emit(0);" }),
  { async: "async ", star: "", pause: "await 0;" },
  { async: "", star: "*", pause: "yield total;" },
];

function writeProgram(random: fc.Random, hazard?: HazardName): Sample {
  const isMethod = !hazard && random.nextInt(0, 6) === 0;
  const writer = new Writer(random, isMethod);
  const language = hazard || writer.chance(86) ? "ts" : writer.pick(["js", "jsdoc"]);
  const { async, star, pause } = writer.pick(FORMS);
  const body = writeBody(writer, language, { variables: [], jumps: EXITS, pause, hasThis: true, room: 2 });

  const at = (home: Home) => writer.outerVariables.filter((variable) => variable.home === home);
  const parameters = [
    { name: "emit", type: "(value: unknown) => void" },
    ...at("parameter").map(({ name, kind }) => ({ name, type: sectionOf(kind).type })),
  ];
  const signature = `subject(${parameters.map(({ name, type }) => `${name}«: ${type}»`).join(", ")})`;
  const routine = [
    ...(language === "jsdoc" ? parameters.map(({ name, type }) => `@param {${type}} ${name}`) : []).map(asJsDocLine),
    isMethod
      ? `${async}${star}${signature} {`
      : `${hazard ? "" : "export "}${async}function${star} ${hazard ? signature.replace("subject", "callee") : signature} {`,
    ...at("local").map(declarationOf),
    ...body,
    "}",
  ];
  const pokes = [...at("module"), ...at("field")]
    .filter(({ isAssignable }) => isAssignable)
    .map(({ text, kind }) => `${text.replace("this.", "host.")} = ${writer.constant(kind)};`);
  const lines = [
    ...at("module").map(declarationOf),
    ...(isMethod
      ? ["class Host {", ...at("field").map(fieldOf), ...routine, "}", "export const host = new Host();"]
      : routine),
    ...(hazard ? callerWith(HAZARDS[hazard], writer, signature) : []),
    ...(pokes.length > 0 ? ["export function poke() {", ...pokes, "}"] : []),
  ];

  const code = lines.join("\n").replace(language === "ts" ? /[«»]/g : /«.*?»/g, "");
  const text = layOut(
    [(hazard && HAZARDS[hazard].imports) ?? [], ...importsOf(code, language), code].flat().join("\n"),
    writer,
  );
  return { extension: language === "ts" ? "ts" : "js", text, hazard };
}

function callerWith(hazard: Hazard, writer: Writer, signature: string): string[] {
  const parameters = writer.outerVariables.filter(({ home }) => home === "parameter");
  const args = parameters.map(({ name, kind }) => argumentWith(hazard, writer, name, kind, sectionOf(kind).type));
  return [`export function ${signature} {`, `return callee(${["emit", ...args].join(", ")});`, "}"];
}

function writeBody(writer: Writer, language: string, scope: Scope): string[] {
  const sometimes = (percent: number, section: string) => (writer.chance(percent) ? [section] : []);
  const sections = [...sometimes(15, "declare"), ...sometimes(12, "change"), "loop", ...sometimes(12, "change")];
  const statements = sections.map((section) => writer.statement(scope, section));
  const declare = (name: string, type: string) =>
    `${language === "jsdoc" ? `/** @type {${type}} */\n` : ""}const ${name}«: ${type}» = [];`;
  const used = Object.entries({
    total: ["let total = 0;", "total"],
    out: [declare("out", "unknown[]"), "out"],
    later: [declare("later", "(() => unknown)[]"), "later.map((job) => job())"],
  }).filter(([name]) => statements.some((statement) => statement.includes(name)));
  const locals = writer.outerVariables.filter(({ home }) => home === "local" && writer.chance(30));
  const results = [...used.map(([, [, result]]) => result), ...locals.map(({ name }) => name)];
  return [...used.map(([, [declaration]]) => declaration), ...statements, `return [${results.join(", ")}];`];
}

function asJsDocLine(tag: string, i: number, tags: string[]): string {
  return `${i === 0 ? "/**" : " *"} ${tag}${i === tags.length - 1 ? " */" : ""}`;
}

function declarationOf({ name, kind, isAssignable, initializer }: OuterVariable): string {
  return `${isAssignable ? "let" : "const"} ${name}«: ${sectionOf(kind).type}» = ${initializer};`;
}

function fieldOf({ name, kind, isAssignable, initializer }: OuterVariable): string {
  return `${isAssignable ? "" : "«private readonly »"}${name}«: ${sectionOf(kind).type}» = ${initializer};`;
}

function exportsOfHelpers(keywords: string): Set<string> {
  const declarations = PROJECT["helpers.ts"].matchAll(new RegExp(`^export (?:${keywords}) (\\w+)`, "gm"));
  return new Set([...declarations].map(([, name]) => name));
}

function importsOf(code: string, language: string): string[] {
  const words = [...new Set(code.match(/(?<!\w|\w\.)\w+/g))];
  const [values, types] = [VALUE_EXPORTS, TYPE_EXPORTS].map((all) => words.filter((word) => all.has(word)).join(", "));
  return [
    language === "jsdoc" && "// @ts-check",
    values && `import { ${values} } from "./helpers";`,
    types && language === "ts" && `import type { ${types} } from "./helpers";`,
    types && language === "jsdoc" && `/** @import { ${types} } from "./helpers" */`,
  ].filter((line): line is string => Boolean(line));
}

const CONTINUATION = /^[([`+\-/](?![/*])/;

function layOut(code: string, writer: Writer): string {
  const unit = writer.pick(["  ", "  ", "    ", "\t"]);
  const semicolons = writer.pick(["all", "all", "all", "none", "some"]);
  let level = 0;
  const lines = code.split("\n").map((line, index, all) => {
    if (line.startsWith("}")) level--;
    const indent = unit.repeat(level);
    if (/\{$/.test(line)) level++;
    if (semicolons === "none") return indent + line.replace(/;$/, "").replace(CONTINUATION, ";$&");
    const isOpen = semicolons === "some" && /^[\w}]/.test(all[index + 1] ?? "") && writer.chance(50);
    return indent + (isOpen ? line.replace(/;$/, "") : line);
  });
  return [...lines, ""].join(writer.chance(5) ? "\r\n" : "\n");
}
