// Builds dist/, which is all that the npm package and the extension run.
import { build } from "esbuild";
import { chmodSync, cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundledCompiler, copyLibraries } from "./build/compiler.mjs";
import { writeNotices } from "./build/notices.mjs";
import { copyAstroParser, parserBundles, parsersApart } from "./build/parsers.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");

const NODE_BUNDLES = {
  "loop-insight": "server/main.ts",
  lsp: "server/lsp/server.ts",
  cli: "server/cli/cli.ts",
  worker: "server/workspace/threads/worker.ts",
  drawing: "server/view/drawing-worker.ts",
  sweep: "server/cli/sweep-process.ts",
  "record-preload": "server/cli/record-preload.ts",
  extension: "client/extension.ts",
  formatter: "server/workspace/formatting/formatter.ts",
};

/** The bin starts the typed thread first, which must not wait for megabytes of a front end to be compiled. */
const frontEndsApart = {
  name: "front-ends-apart",
  setup(build) {
    build.onResolve({ filter: /^\.\/(lsp\/server|cli\/cli)$/ }, ({ path }) => ({
      path: `${dirname(path)}.js`,
      external: true,
    }));
  },
};

/** Only a project with a formatter loads Prettier. */
const formatterApart = {
  name: "formatter-apart",
  setup: (build) => build.onResolve({ filter: /^\.\/formatter$/ }, () => ({ path: "./formatter.js", external: true })),
};

const common = {
  absWorkingDir: root,
  outdir: dist,
  bundle: true,
  metafile: true,
  logLevel: "warning",
  // Names are kept, so that a stack trace in the log can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
};

const forNode = { ...common, platform: "node", target: "node20", format: "cjs" };

const [, ...bundles] = await Promise.all([
  copyLibraries(dist),
  build({
    ...forNode,
    entryPoints: NODE_BUNDLES,
    external: ["vscode", "source-map-support"],
    supported: { "dynamic-import": false },
    plugins: [bundledCompiler, frontEndsApart, parsersApart, formatterApart],
  }),
  build({ ...forNode, ...parserBundles }),
  build({ ...common, entryPoints: { webview: "client/webview/main.ts" }, platform: "browser", target: "es2022" }),
]);
await copyAstroParser(dist);
cpSync(join(root, "docs/rules"), join(dist, "rules"), { recursive: true });
chmodSync(join(dist, "loop-insight.js"), 0o755);

const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
await writeNotices(root, dist, inputs);
