// Compiles and renders components with their frameworks' own tools.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { transform } from "@astrojs/compiler";
import { transformSync } from "esbuild";
import { compile } from "svelte/compiler";
import { render as renderSvelte } from "svelte/server";
import { createSSRApp } from "vue";
import { compileScript, compileTemplate, parse } from "vue/compiler-sfc";
import { renderToString } from "vue/server-renderer";

const COMPILERS: Record<string, (text: string, filename: string) => string> = {
  ".ts": (text) => text,
  ".svelte": (text, filename) => compile(text, { filename, generate: "server" }).js.code,
  ".vue": (text, filename) => {
    const { descriptor, errors } = parse(text, { filename });
    assert.deepEqual(errors, []);
    const script = compileScript(descriptor, { id: filename, inlineTemplate: true, genDefaultAs: "component" }).content;
    if (descriptor.scriptSetup) return `${script}\nexport default component;`;
    const template = compileTemplate({ id: filename, filename, source: descriptor.template!.content }).code;
    return `${script}\n${template}\nexport default { ...component, render };`;
  },
};

function compiled(path: string, text: string): string {
  return transformSync(COMPILERS[extname(path)](text, path), { loader: "tsx", format: "cjs" }).code;
}

async function compiledAstro(text: string): Promise<string> {
  const { code, diagnostics } = await transform(text);
  assert.deepEqual(
    diagnostics.filter(({ severity }) => severity === 1),
    [],
  );
  return code;
}

function load(path: string, text: string) {
  const module = { exports: {} as { default: never } };
  const requireFrom = (name: string) => {
    const other = `${resolve(dirname(path), name)}.ts`;
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    return name.startsWith(".") ? load(other, readFileSync(other, "utf8")) : require(name);
  };
  new Function("module", "exports", "require", compiled(path, text))(module, module.exports, requireFrom);
  return module.exports;
}

/** The page of a Vue or Svelte component. Any other file is only compiled. */
export async function pageOf(path: string, text: string): Promise<string | undefined> {
  if (path.endsWith(".svelte")) return renderSvelte(load(path, text).default).body;
  if (path.endsWith(".astro")) return void compiled("page.ts", await compiledAstro(text));
  if (!path.endsWith(".vue")) return void compiled(path, text);
  const app = createSSRApp(load(path, text).default);
  app.config.warnHandler = () => undefined;
  return renderToString(app);
}
