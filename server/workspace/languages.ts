import { extname } from "node:path";

/** The extensions of each language, under the name that editors give it. The usual one comes first. */
const EXTENSIONS = {
  typescript: [".ts", ".mts", ".cts"],
  typescriptreact: [".tsx"],
  javascript: [".js", ".mjs", ".cjs"],
  javascriptreact: [".jsx"],
  vue: [".vue"],
  svelte: [".svelte"],
  astro: [".astro"],
};

const COMPONENT_FORMATS = ["vue", "svelte", "astro"] as const;

export type ComponentFormat = (typeof COMPONENT_FORMATS)[number];

export const COMPONENT_EXTENSIONS = COMPONENT_FORMATS.map(extensionOf);

export type Language = keyof typeof EXTENSIONS;

export function isLanguage(name: string): name is Language {
  return Object.hasOwn(EXTENSIONS, name);
}

export function languageOf(fileName: string): Language | undefined {
  const extension = extname(fileName);
  return Object.keys(EXTENSIONS)
    .filter(isLanguage)
    .find((language) => EXTENSIONS[language].includes(extension));
}

export function extensionOf(language: Language): string {
  return EXTENSIONS[language][0];
}

export function componentFormatOf(fileName: string): ComponentFormat | undefined {
  return COMPONENT_FORMATS.find((format) => fileName.endsWith(extensionOf(format)));
}
