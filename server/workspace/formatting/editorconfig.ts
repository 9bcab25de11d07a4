import { posix } from "node:path";
import picomatch from "picomatch";
import type { Options } from "prettier";
import { foldersAbove } from "../paths";

/** What the .editorconfig files above a file tell Prettier. `read` gives undefined for a file that is not there. */
export function editorConfigFor(fileName: string, read: (path: string) => string | undefined): Options {
  const settings = new Map<string, string>();
  for (const folder of foldersAbove(fileName)) {
    const own = new Map<string, string>();
    let applies = true;
    for (const line of read(posix.join(folder, ".editorconfig"))?.split(/\r?\n/) ?? []) {
      const [, glob] = /^\s*\[(.+)\]\s*$/.exec(line) ?? [];
      if (glob) applies = matchesIn(folder, glob, fileName);
      const [, key, value] = /^\s*(\w+)\s*=\s*(\w+)/.exec(line.toLowerCase()) ?? [];
      if (key && applies) own.set(key, value);
    }
    for (const [key, value] of own) if (!settings.has(key)) settings.set(key, value);
    if (own.get("root") === "true") break;
  }
  const useTabs = settings.get("indent_style") === "tab";
  const tabWidth = Number(useTabs && settings.get("tab_width")) || Number(settings.get("indent_size"));
  const printWidth = settings.get("max_line_length") === "off" ? Infinity : Number(settings.get("max_line_length"));
  return { ...(useTabs && { useTabs }), ...(tabWidth && { tabWidth }), ...(printWidth && { printWidth }) };
}

/** A glob without a slash matches at any depth, here as in Prettier's overrides. */
export function matchesIn(folder: string, glob: string, fileName: string): boolean {
  const pattern = glob.includes("/") ? glob.replace(/^\.?\//, "") : `**/${glob}`;
  return glob !== "" && picomatch.isMatch(posix.relative(folder, fileName), pattern, { dot: true });
}
