// Each folder is a project, and one run of the command line serves them all.
import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { type Files, Sandbox, tsconfig } from "./support";

const json = JSON.stringify;
const config = (compilerOptions: object, rest = {}) =>
  json({ compilerOptions: { target: "es2022", lib: ["es2022"], module: "preserve", ...compilerOptions }, ...rest });
const installed = (version: string) => ({ "node_modules/typescript/package.json": json({ version }) });

/** A text that starts with an arrow is a link. */
function sandboxOf(projects: Record<string, Files>) {
  const sandbox = new Sandbox({});
  for (const [project, files] of Object.entries(projects)) {
    for (const [name, text] of Object.entries(files)) {
      const [file, target] = [`${project}/${name}`, /^-> (.*)/.exec(text.toString())?.[1]];
      mkdirSync(dirname(sandbox.path(file)), { recursive: true });
      if (target) symlinkSync(target, sandbox.path(file));
      else sandbox.write(file, text);
    }
  }
  return sandbox;
}

/** Fixes all of `projects` at once, and gives each a test that its `main` file then matches a pattern. */
function itFixes(main: string, projects: Record<string, [RegExp | "unchanged", Files]>) {
  let sandbox: Sandbox;
  const entries = Object.entries(projects);
  before(() => {
    sandbox = sandboxOf(Object.fromEntries(entries.map(([, [, files]], index) => [index, files])));
    const { status, stderr } = sandbox.run(
      "fix",
      "--rule",
      "invariant,includes-to-set",
      ...entries.map((_, index) => `${index}/${main}`),
    );
    assert.equal(status, 0, stderr);
  });
  entries.forEach(([name, [expected, files]], index) =>
    it(name, () => {
      const text = sandbox.text(`${index}/${main}`);
      if (expected === "unchanged") assert.equal(text, files[main]);
      else assert.match(text, expected);
    }),
  );
}

describe("cli: the project's own compiler", () => {
  /** The hoist is plain only if `text` cannot be null. */
  const main = {
    "main.ts": `export const f = (xs: number[], text: string) => xs.map((x) => x + text.split("").sort().join(""));`,
  };
  const [PLAIN, NOT_PLAIN] = [/const \w+ = text/, /^(?![^]*const \w+ = text)/];
  const unstated = { ...main, "tsconfig.json": config({}) };
  const importing = (from: string) => ({
    "main.ts": `import type { Ids } from "${from}";\nexport const f = (xs: string[], ids: Ids) => xs.filter((x) => new Set(ids).has(x));`,
  });
  const IDS = "export type Ids = string[];";
  const inBranch = (version: string, parameters: string, value: string) => ({
    ...installed(version),
    "tsconfig.json": tsconfig(),
    "main.ts": `export function f(xs: number[], ${parameters}) {
  let sum = 0;
  for (const x of xs) if (ys) sum += ${value}[x] ? 1 : 0;
  return sum;
}`,
  });
  const FILTERED = ["ys?: (number | undefined)[]", "ys.filter((y) => y !== undefined)"] as const;
  const search = { "main.ts": "export const f = (xs: string[], ys: string[]) => xs.filter((x) => ys.includes(x));" };

  itFixes("main.ts", {
    "is strict by default from version 6": [PLAIN, { ...unstated, ...installed("6.0.2") }],
    "is not before": [NOT_PLAIN, { ...unstated, ...installed("5.9.3") }],
    "is the one that package.json asks for, if none is installed": [
      PLAIN,
      { ...unstated, "package.json": json({ devDependencies: { typescript: "^6.0.0" } }) },
    ],
    "may be any, if nothing says which": [NOT_PLAIN, unstated],
    "may be loose under a base that cannot be read": [
      NOT_PLAIN,
      { ...main, "tsconfig.json": config({ strict: true }, { extends: "@acme/base" }) },
    ],
    "may be loose under a base with a syntax error": [
      NOT_PLAIN,
      { ...main, "base.json": "{ nonsense", "tsconfig.json": config({ strict: true }, { extends: "./base.json" }) },
    ],
    "is not, if the configuration says so itself": [
      PLAIN,
      { ...main, "tsconfig.json": config({ strictNullChecks: true }, { extends: "@acme/base" }) },
    ],
    "is as loose for a file outside include": [
      NOT_PLAIN,
      { ...main, "src/a.ts": "", "tsconfig.json": config({ strict: false }, { include: ["src"] }) },
    ],
    "gives its paths to a file outside include": [
      /new Set\(ids\);/,
      {
        ...importing("ids"),
        "src/ids.ts": IDS,
        "tsconfig.json": config({ strict: true, paths: { ids: ["./src/ids.ts"] } }, { include: ["src"] }),
      },
    ],
    "follows a linked base to its neighbour": [
      /new Set\(ids\);/,
      {
        ...importing("ids"),
        "ids.ts": IDS,
        "config/base.json": tsconfig({ paths: { ids: ["../ids.ts"] } }),
        "config/app/tsconfig.json": json({ extends: "../base.json" }),
        "node_modules/base": "-> ../config/app",
        "tsconfig.json": json({ extends: "base/tsconfig.json" }),
      },
    ],
    "reads a referenced package that is not built from its sources": [
      /new Set\(ids\);/,
      {
        ...importing("ids"),
        "ids/package.json": json({ types: "dist/index.d.ts" }),
        "ids/tsconfig.json": tsconfig({ composite: true, outDir: "dist" }),
        "ids/index.ts": IDS,
        "node_modules/ids": "-> ../ids",
        "tsconfig.json": config({ strict: true }, { files: ["main.ts"], references: [{ path: "ids" }] }),
      },
    ],
    "sees all installed types before version 6": [
      /new Set\(ids\);/,
      {
        ...installed("5.4.5"),
        ...importing("ids"),
        "node_modules/@types/all/index.d.ts": `declare module "ids" { ${IDS} }`,
        "tsconfig.json": tsconfig(),
      },
    ],
    "looks past a package's exports for CommonJS before version 6": [
      /new Set\(ids\);/,
      {
        ...installed("5.4.5"),
        ...importing("ids/lib/inner"),
        "node_modules/ids/package.json": json({ exports: "./index.js" }),
        "node_modules/ids/lib/inner.d.ts": IDS,
        "tsconfig.json": tsconfig({ module: "commonjs" }),
      },
    ],
    "has typed arrays without a type argument before 5.7": [
      /: Uint8Array \| undefined/,
      inBranch("5.6.2", "ys?: number[]", "Uint8Array.from(ys)"),
    ],
    "has them with one since": [
      /: Uint8Array<ArrayBuffer> /,
      inBranch("5.7.2", "ys?: number[]", "Uint8Array.from(ys)"),
    ],
    "infers no predicate before 5.5": [/: \(number \| undefined\)\[\] /, inBranch("5.4.5", ...FILTERED)],
    "infers one since": [/: number\[\] /, inBranch("5.5.2", ...FILTERED)],
    "has no lazy form before version 4": ["unchanged", inBranch("3.9.7", ...FILTERED)],
    "has a Set in ES2015": [/new Set/, { ...search, "tsconfig.json": tsconfig() }],
    "has none in ES5": [
      "unchanged",
      { ...search, "tsconfig.json": tsconfig({ lib: ["es5", "webworker", "es2016.array.include"] }) },
    ],
  });

  it("says once that many imports lead nowhere, and why", () => {
    const imports = (...names: string[]) => names.map((name) => `import "${name}";\n`).join("") + main["main.ts"];
    const broken = { "tsconfig.json": tsconfig(), "main.ts": imports("a", "b", "c", "d", "e", "f") };
    const normal = imports("node:fs", "path", "./a.css", "virtual:b", "./c.svg?raw", "@/d.png", "e", "f");
    const sandbox = sandboxOf({
      a: { "tsconfig.json": tsconfig(), "main.ts": normal },
      b: { ...broken, ".pnp.cjs": "" },
      c: broken,
    });
    assert.match(
      sandbox.run("check").stderr,
      /^warning: 6 of 6 imports in \S+\/b .*"a", "b", "c".*thinner.*Plug'n'Play.*\n$/,
    );
  });
});

describe("cli: the whole repository", () => {
  const core = {
    ".git/HEAD": "",
    "core/package.json": json({ name: "@acme/core", main: "dist/index.js" }),
    "core/tsconfig.json": config({ strict: true }, { files: ["index.ts"] }),
    "core/index.ts": `export class Exporter {
  constructor(readonly columns: string[]) {}
  prefix(): string { return this.columns.map((column) => column.toUpperCase()).join(""); }
  lines(rows: string[]) { return rows.map((row) => this.prefix() + row); }
}`,
  };
  const withoutConfig = { ".git/HEAD": "", "core/index.ts": core["core/index.ts"] };
  const subclass = (from: string, method = "prefix") =>
    `import { Exporter } from "${from}";\nexport class Numbered extends Exporter { count = 0; ${method}() { return \`\${++this.count}\`; } }`;
  const app = (files: Files, options = {}) => ({
    ...core,
    "app/package.json": json({ name: "app" }),
    "app/tsconfig.json": tsconfig(options),
    ...files,
  });

  itFixes("core/index.ts", {
    "has no override in a sibling that only adds a method": [
      /const \w+ = this.prefix/,
      app({ "app/a.ts": subclass("@acme/core", "suffix") }),
    ],
    "has one in a sibling that imports a package which is not built": [
      "unchanged",
      app({ "app/a.ts": subclass("@acme/core") }),
    ],
    "has one in a sibling that imports a package's build": [
      "unchanged",
      app({
        "app/a.ts": subclass("../core/dist"),
        "core/dist/index.d.ts": "export declare class Exporter { prefix(): string }",
      }),
    ],
    "has one behind a sibling's own paths and a re-export": [
      "unchanged",
      app(
        { "app/a.ts": subclass("~/all"), "app/lib/all.ts": 'export * from "../../core/index.js";' },
        { paths: { "~/*": ["./lib/*"] } },
      ),
    ],
    "has one in a test outside include": ["unchanged", { ...core, "core/test/a.ts": subclass("..") }],
    "has one in a file that cannot be fixed, being Shift_JIS": [
      "unchanged",
      { ...core, "a.ts": Buffer.from(`${subclass("./core")}\n// \x95\x5c\n`, "latin1") },
    ],
    "has one that JavaScript stores": [
      "unchanged",
      { ...core, "run.js": 'const { Exporter } = require("./core/index");\nExporter.prototype.prefix = () => Date();' },
    ],
    "has one in a file without a configuration": ["unchanged", { ...withoutConfig, "a.ts": subclass("./core") }],
    "has none in what git ignores": [
      /const \w+ = this.prefix/,
      { ...core, ".gitignore": "old", "old/a.ts": subclass("../core") },
    ],
  });

  it("is part of what the cache rests on", () => {
    const sandbox = sandboxOf({ ".": app({ "app/a.ts": "" }) });
    const count = () => sandbox.check("--rule", "invariant", "core/index.ts").findings.length;
    assert.equal(count(), 1);
    for (const name of ["app/a.ts", "other/new.ts"]) {
      sandbox.write(name, subclass("@acme/core"));
      assert.equal(count(), 0, name);
      sandbox.write(name, "");
      assert.equal(count(), 1, name);
    }
  });

  describe("with the scripts of a page", () => {
    const page = {
      ".git/HEAD": "",
      "main.js": `var words = ["b", "a"];
function sorted() { return "c b a".split(" ").sort().join(""); }
for (var i = 0; i < 300; i++) console.log(i + sorted());
`,
    };
    const shared = {
      ".git/HEAD": "",
      "main.js": `const words = Date().split(" ");\nfor (let i = 0; i < 300; i++) { next(); console.log(words.toSorted().join("")); }\n`,
    };
    it("drops the cache when an edit makes a module a script", () => {
      const sandbox = sandboxOf({ ".": { ...page, "b.js": "export function sorted() {}" } });
      assert.equal(sandbox.check("--rule", "invariant", "main.js").findings.length, 1);
      sandbox.write("b.js", "function sorted() {}");
      assert.equal(sandbox.check("--rule", "invariant", "main.js").findings.length, 0);
    });

    itFixes("main.js", {
      "leaves a script to itself that no other names": [
        /let sortedValue;/,
        { ...page, "b.js": "var i; f((sorted) => sorted);" },
      ],
      "takes no name that another has": [/let (?!sortedValue;)\w+;/, { ...page, "b.js": "let sortedValue;" }],
      "sees that another declares a function again": ["unchanged", { ...page, "b.js": "function sorted() {}" }],
      "sees that another replaces a function": ["unchanged", { ...page, "b.js": "window.sorted = Date;" }],
      "keeps a list private that no other names": [/\?\?= words/, { ...shared, "b.js": "function next() {}" }],
      "sees that another changes a list": ["unchanged", { ...shared, "b.js": 'function next() { words.push("c"); }' }],
    });
  });
});
