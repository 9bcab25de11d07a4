// The parsers of components are bundles of their own, so a project without components never loads them.
import { copyFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";

const FORMATS = ["vue", "svelte", "astro"];

/** The options that esbuild needs for them. */
export const parserBundles = {
  entryPoints: Object.fromEntries(
    FORMATS.map((format) => [`${format}/parser`, `server/workspace/components/${format}/parser.ts`]),
  ),
  // A production build of Vue has only codes for its errors.
  define: { "process.env.NODE_ENV": '"development"', "import.meta.url": "bundleUrl" },
  banner: { js: 'const bundleUrl = require("node:url").pathToFileURL(__filename);' },
};

export const parsersApart = {
  name: "parsers-apart",
  setup(build) {
    const filter = new RegExp(`^\\./(${FORMATS.join("|")})/parser$`);
    build.onResolve({ filter }, ({ path }) => ({ path: `${path}.js`, external: true }));
  },
};

/** Astro's parser looks for its WebAssembly in the folder above its own. */
export function copyAstroParser(dist) {
  return copyFile(createRequire(import.meta.url).resolve("@astrojs/compiler/astro.wasm"), join(dist, "astro.wasm"));
}
