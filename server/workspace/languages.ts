import { extname } from "node:path";

/** The extensions of each language, under the name that editors give it. The usual one comes first. */
const EXTENSIONS = {
  typescript: [".ts", ".mts", ".cts"],
  typescriptreact: [".tsx"],
  javascript: [".js", ".mjs", ".cjs"],
  javascriptreact: [".jsx"],
};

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
