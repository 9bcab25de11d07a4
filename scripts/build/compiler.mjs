// TypeScript ships as one script of 9 MB, which each thread would have to read and keep. As an ES module, it lets the
// bundler take only what a bundle uses: little more than the parser for lenses, and no language service for types.
import { transform } from "esbuild";
import { copyFile, mkdir, readdir, readFile, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { withOlderNarrowing } from "./older-compilers.mjs";
import { withTypeShortcuts } from "./type-shortcuts.mjs";

const require = createRequire(import.meta.url);
const ts = require("typescript");
const SCRIPT = require.resolve("typescript");
const LIBRARY_FOLDER = "lib";

/** Of the services, we use the methods that they give to nodes and types. The others would hold on to each other. */
const USED_PARTS = /^\/\/ src\/(compiler\/|services\/(types|utilities|services|documentRegistry)\.ts)/;

const REPLACEMENTS = [
  // The bundler can drop a namespace that nothing uses only if making it has no effects.
  [/^(var \w+ =) \{\};\n__export\(\w+, /gm, "$1 /* @__PURE__ */ namespaceOf("],
  // It walks down the tree to each match, and `importClause` can be neither a call nor a tag.
  ["/import|require/g", String.raw`/\b(?:import|require)\b/g`],
  // It looks for its lib.*.d.ts files beside itself.
  [/(?<=const executingFilePath = ).*/, `_path.join(__dirname, "${LIBRARY_FOLDER}", "typescript.js");`],
];

export async function copyLibraries(dist) {
  const [from, to] = [dirname(SCRIPT), join(dist, LIBRARY_FOLDER)];
  await rm(to, { recursive: true, force: true });
  await mkdir(to, { recursive: true });
  const libraries = (await readdir(from)).filter((name) => /^lib\..*d\.ts$/.test(name));
  await Promise.all(libraries.map((name) => copyFile(join(from, name), join(to, name))));
}

/** An esbuild plugin for `import ts from "typescript"`. */
export const bundledCompiler = {
  name: "bundled-compiler",
  setup(build) {
    build.onLoad({ filter: /[\\/]lib[\\/]typescript\.js$/ }, async () => ({ contents: await compilerAsModule() }));
    build.onLoad({ filter: /[\\/]server[\\/].*\.ts$/ }, async ({ path }) => ({
      contents: inlineEnums(await readFile(path, "utf8")).replace(/^import ts from/m, "import * as ts from"),
      loader: "ts",
    }));
  },
};

async function compilerAsModule() {
  const [, exportTable, ...allParts] = (await readFile(SCRIPT, "utf8")).split(/^(?=\/\/ src\/)/m);
  const code = allParts.filter((part) => USED_PARTS.test(part)).join("");
  const declared = new Set([...code.matchAll(/^(?:function\*?|var) ([\w$]+)/gm)].map(([, name]) => name));
  const exported = [...exportTable.matchAll(/^ {2}(\w+): \(\) => ([\w$]+)/gm)]
    .filter(([, , local]) => declared.has(local))
    .map(([, name, local]) => `${local} as ${name}`);
  const changed = REPLACEMENTS.reduce(replaced, withOlderNarrowing(withTypeShortcuts(code)));
  const module = `
    const namespaceOf = (getters) =>
      Object.defineProperties({}, Object.fromEntries(Object.entries(getters).map(([name, get]) => [name, { get }])));
    ${changed}
    export { ${exported.join(", ")} };`;
  return (await transform(module, { format: "esm", minifyIdentifiers: true })).code;
}

/** A pattern that misses, as after an upgrade of the compiler, fails the build. */
export function replaced(source, [pattern, replacement]) {
  const result = source.replace(pattern, replacement);
  if (result === source) throw new Error(`The compiler has no place that reads: ${pattern}`);
  return result;
}

/** With numbers for its cases, a `switch` over node kinds is a jump rather than three look-ups for each case. */
function inlineEnums(source) {
  return source.replace(/\bts\.(SyntaxKind|\w+Flags)\.(\w+)/g, (text, type, member) => ts[type]?.[member] ?? text);
}
