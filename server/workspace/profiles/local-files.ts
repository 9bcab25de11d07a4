// Finds the file here that a URL or a path of a profile stands for. Nothing is ever fetched.
import { readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { URI } from "vscode-uri";
import { decode } from "../files/encoding";

export interface LocalFile {
  readonly path: string;
  /** Whether more than its last name was found, so that it is unlikely to be a namesake. */
  readonly isCertain: boolean;
}

/** Where a server's paths mostly lie in a project. */
const SERVED_FOLDERS = ["", "dist", "build", "out", "public", "static", "www"];

/** The file at that path or, for one of a server or of another machine, at the longest ending of it that `folders` have. */
export function localFileFor(url: string, folders: readonly string[]): LocalFile | undefined {
  const [, scheme] = /^([a-z][\w+.-]+):/i.exec(url) ?? [];
  if (scheme === "node" || scheme === "data") return undefined;
  const path = scheme ? pathIn(url) : url.replaceAll("\\", "/");
  const isNetworkPath = path.startsWith("//");
  const exact = (!scheme || scheme === "file") && isAbsolute(path) && !isNetworkPath ? existing(path) : undefined;
  if (exact) return { path: exact, isCertain: true };

  const names = path.split("/").filter((name) => !/^\.{0,2}$/.test(name));
  const bases = scheme?.startsWith("http")
    ? folders.flatMap((folder) => SERVED_FOLDERS.map((served) => join(folder, served)))
    : folders;
  // A package's index.js is not the project's.
  const last = names.includes("node_modules") ? names.indexOf("node_modules") : names.length - 1;
  for (let first = 0; first <= last; first++) {
    const found = bases.map((base) => existing(join(base, ...names.slice(first)))).find(Boolean);
    if (found) return { path: found, isCertain: first === 0 || first < names.length - 1 };
  }
  return undefined;
}

function pathIn(url: string): string {
  try {
    return URI.parse(url).path.replace(/^\/(?=[a-z]:)/i, "");
  } catch {
    return "";
  }
}

function existing(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? realpathSync(path) : undefined;
  } catch {
    return undefined;
  }
}

export function textAt(path: string): string | undefined {
  try {
    return existing(path) && decode(readFileSync(path)).text;
  } catch {
    return undefined;
  }
}
