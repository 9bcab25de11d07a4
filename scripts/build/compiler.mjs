// The bundles share one copy of TypeScript in dist/lib. It finds its lib.*.d.ts files beside itself, as it does in
// node_modules, so no code has to know whether it was bundled.
import { transform } from "esbuild";
import { copyFile, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const require = createRequire(import.meta.url);
const ts = require("typescript");

const COMPILER = "./lib/typescript.js";
const STAMP = `// TypeScript ${ts.version}, minified.\n`;

/** Does nothing when `dist` has this version already, since minifying takes seconds. */
export async function installCompiler(dist) {
  const target = join(dist, COMPILER);
  const installed = await readFile(target, "latin1").catch(() => "");
  if (installed.startsWith(STAMP)) return;

  const source = require.resolve("typescript");
  const [from, to] = [dirname(source), dirname(target)];
  await rm(to, { recursive: true, force: true });
  await mkdir(to, { recursive: true });
  const libraries = (await readdir(from)).filter((name) => /^lib\..*d\.ts$/.test(name));
  await Promise.all(libraries.map((name) => copyFile(join(from, name), join(to, name))));

  // V8 keeps a script's text in memory, once per thread. This makes it 3.5 MB instead of 9.
  const { code } = await transform(await readFile(source, "utf8"), { minify: true, target: "node20", lineLimit: 200 });
  await writeFile(target, STAMP + code);
}

/** An esbuild plugin that points `import ts from "typescript"` at the shared copy. */
export const sharedCompiler = {
  name: "shared-compiler",
  setup(build) {
    build.onResolve({ filter: /^typescript$/ }, ({ path }) => ({ path, namespace: "compiler" }));
    build.onResolve({ filter: /./, namespace: "compiler" }, ({ path }) => ({ path, external: true }));
    build.onLoad({ filter: /./, namespace: "compiler" }, () => ({ contents: constantExports() }));
    build.onLoad({ filter: /[\\/]server[\\/].*\.ts$/ }, async ({ path }) => ({
      contents: inlineEnums(await readFile(path, "utf8")).replace(/^import ts from/m, "import * as ts from"),
      loader: "ts",
    }));
  },
};

/** Every export of the compiler is a getter in a hash table. As a constant, `ts.isBlock` can be inlined. */
function constantExports() {
  const constants = Object.keys(ts).map((name) => `export const ${name} = /* @__PURE__ */ exported("${name}");`);
  return [`const exported = (name) => require("${COMPILER}")[name];`, ...constants].join("\n");
}

/** With numbers for its cases, a `switch` over node kinds is a jump rather than three look-ups for each case. */
function inlineEnums(source) {
  return source.replace(/\bts\.(SyntaxKind|\w+Flags)\.(\w+)/g, (text, type, member) => ts[type]?.[member] ?? text);
}
