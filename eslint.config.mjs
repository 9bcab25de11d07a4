import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** The server's layers, lowest first. A layer imports only from those before it. */
const LAYERS = [
  "graph",
  "syntax",
  "flow",
  "models",
  "index",
  "types",
  "calls",
  "effects",
  "invariants",
  "cost",
  "dependence",
  "edits",
  "rules",
  "report",
  "view",
  "workspace",
];
const FRONT_ENDS = ["lsp", "cli"];

const EDITOR = { regex: "^vscode(-languageclient.*)?$", message: "Only the client knows the editor." };
const PROTOCOL = { regex: "^vscode-languageserver(/.*|-protocol.*)?$", message: "Only server/lsp speaks LSP." };
const COMPILER = { regex: "^typescript$", message: "This layer knows nothing of TypeScript." };
const folders = (names) => ({ regex: `^(\\.\\./)+(${names.join("|")})/`, message: "See docs/architecture.md." });

const forbid = (folder, ...patterns) => ({
  files: [`${folder}/**/*.ts`],
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

const above = (layer) => folders([...LAYERS.slice(LAYERS.indexOf(layer) + 1), ...FRONT_ENDS, "client"]);
const analyses = LAYERS.slice(0, LAYERS.indexOf("report"));

export default defineConfig(
  { ignores: ["dist", "test/fixtures"] },
  js.configs.recommended,
  typescript.configs.strict,
  { rules: { "no-undef": "off", eqeqeq: "error" } },
  {
    files: ["{client,server,shared}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["test/**", "bench/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },

  forbid("shared", folders(["server", "client"]), EDITOR, COMPILER),
  forbid("client", folders(["server"]), COMPILER),
  ...LAYERS.map((layer) =>
    forbid(`server/${layer}`, above(layer), EDITOR, PROTOCOL, ...(layer === "graph" ? [COMPILER] : [])),
  ),
  forbid("server/lsp", folders([...analyses, "cli", "client"]), EDITOR, COMPILER),
  forbid("server/cli", folders([...analyses, "lsp", "client"]), EDITOR, PROTOCOL, COMPILER),
  {
    files: ["server/**/*.ts"],
    ignores: ["server/effects/project.ts", "server/workspace/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        { property: "getTypeChecker", message: "server/types is the one door to the type checker." },
      ],
    },
  },
);
