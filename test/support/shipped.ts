// Loads a module of the tests with the server and the compiler as the build makes them, which is what users run.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { readFileSync } from "node:fs";
import { compileFunction } from "node:vm";
import { build, type Plugin } from "esbuild";
import { bundledCompiler } from "../../scripts/build/compiler.mjs";

/** It makes the programs that the server analyses. The other tests print and run code, with the whole compiler. */
const MAKES_PROGRAMS = join(__dirname, "program.ts");

const tests: Plugin = {
  name: "tests",
  setup(build) {
    const isTest = (path: string) => path.startsWith(dirname(__dirname));
    build.onResolve({ filter: /^[^./]/ }, ({ path, importer, kind }) =>
      kind !== "entry-point" && isTest(importer) && importer !== MAKES_PROGRAMS ? { path, external: true } : undefined,
    );
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (!isTest(path)) return undefined;
      const source = readFileSync(path, "utf8")
        .replaceAll("__dirname", JSON.stringify(dirname(path)))
        .replaceAll("__filename", JSON.stringify(path));
      const contents = path === MAKES_PROGRAMS ? source.replace("import ts from", "import * as ts from") : source;
      return { contents, loader: "ts" };
    });
  },
};

export async function loadShipped<Module>(entry: string): Promise<Module> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: "node",
    external: ["source-map-support"],
    plugins: [tests, bundledCompiler],
  });
  // The compiler looks for its libraries in the folder `lib` beside the bundle.
  const filename = join(require.resolve("typescript"), "../../shipped.js");
  const module = { exports: {} };
  const run = compileFunction(outputFiles[0].text, ["module", "require", "__filename", "__dirname"], { filename });
  run(module, createRequire(entry), filename, dirname(filename));
  return module.exports as Module;
}
