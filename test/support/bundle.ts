// Long runs use a bundle: it is much faster than tsx's modules, and the source can be changed on its way in.
import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { build, type Plugin } from "esbuild";
import ts from "typescript";

export const ROOT = join(__dirname, "../..");

/** Gets each file's path from the root, with forward slashes. */
export type Transform = (path: string, source: string) => string;

export async function runBundled(entry: string, args: string[], options: SpawnSyncOptions, transform?: Transform) {
  const folder = mkdtempSync(join(tmpdir(), "loop-insight-bundle-"));
  const outfile = join(folder, "main.cjs");
  try {
    const plugins = [sources(transform), libraries];
    await build({ entryPoints: [join(ROOT, entry)], outfile, bundle: true, platform: "node", plugins });
    return spawnSync(
      process.execPath,
      ["--max-semi-space-size=64", "--max-old-space-size=4096", "--single-threaded-gc", outfile, ...args],
      options,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function sources(transform: Transform = (_, source) => source): Plugin {
  return {
    name: "sources",
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
        loader: "ts",
        contents: transform(relative(ROOT, path).replaceAll("\\", "/"), readFileSync(path, "utf8"))
          .replaceAll("__dirname", JSON.stringify(dirname(path)))
          .replaceAll("__filename", JSON.stringify(path))
          .replace(/\bts\.SyntaxKind\.(\w+)/g, (_, name: keyof typeof ts.SyntaxKind) => String(ts.SyntaxKind[name])),
      }));
    },
  };
}

/** Leaves the compiler where it is, beside its lib files, and turns its exports from getters into plain properties. */
const libraries: Plugin = {
  name: "libraries",
  setup(build) {
    const compiler = createRequire(__filename).resolve("typescript");
    build.onResolve({ filter: /^typescript$/ }, ({ path }) => ({ path, namespace: "compiler" }));
    build.onResolve({ filter: /./, namespace: "compiler" }, ({ path }) => ({ path, external: true }));
    build.onLoad({ filter: /./, namespace: "compiler" }, () => ({
      contents: `module.exports = { ...require(${JSON.stringify(compiler)}) };`,
    }));
  },
};

if (require.main === module) {
  const [entry, ...args] = process.argv.slice(2);
  void runBundled(entry, args, { stdio: "inherit" }).then(({ status }) => (process.exitCode = status ?? 1));
}
