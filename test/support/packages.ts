// Real code for tests and benchmarks: pinned npm packages, fetched once into a cache outside the checkout.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const COMMON_OPTIONS = {
  strict: true,
  target: "es2022",
  module: "preserve",
  noEmit: true,
  skipLibCheck: true,
  types: [],
};

const PACKAGES = {
  effect: {
    version: "3.22.6",
    dependencies: ["fast-check@3.23.2", "@standard-schema/spec@1.0.0"],
    type: "module",
    folder: "src",
    tsconfig: { compilerOptions: { ...COMMON_OPTIONS, exactOptionalPropertyTypes: true }, include: ["src"] },
  },
  rxjs: {
    version: "7.8.2",
    dependencies: [],
    type: "commonjs",
    folder: "src",
    tsconfig: { compilerOptions: { ...COMMON_OPTIONS, useDefineForClassFields: false }, include: ["src"] },
  },
  three: {
    version: "0.187.0",
    dependencies: [],
    type: "module",
    folder: "src",
    tsconfig: { compilerOptions: { ...COMMON_OPTIONS, allowJs: true }, include: ["src"] },
  },
  typescript: {
    version: "6.0.3",
    dependencies: [],
    type: "commonjs",
    folder: "lib",
    tsconfig: {
      compilerOptions: { ...COMMON_OPTIONS, allowJs: true, disableSizeLimit: true },
      files: ["lib/typescript.js"],
    },
  },
};

export type PackageName = keyof typeof PACKAGES;
export const PACKAGE_NAMES = Object.keys(PACKAGES) as PackageName[];

/**
 * A project of its own, with one tsconfig.json, the package's `src` (`lib` for typescript) and its dependencies.
 * Everyone shares it, so copy it before changing anything.
 */
export function packageDirectory(name: PackageName): string {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "loop-insight");
  const recipe = createHash("sha256").update(JSON.stringify(PACKAGES[name])).digest("hex").slice(0, 8);
  const directory = join(cache, `${name}-${PACKAGES[name].version}-${recipe}`);
  if (existsSync(directory)) return directory;

  mkdirSync(cache, { recursive: true });
  const staging = mkdtempSync(join(cache, "fetching-"));
  try {
    install(name, staging);
    renameSync(staging, directory);
  } catch (error) {
    // Another process may have got there first.
    rmSync(staging, { recursive: true, force: true });
    if (!existsSync(directory)) throw error;
  }
  return directory;
}

/** The absolute paths of the package's source files, sorted. */
export function packageSources(name: PackageName): string[] {
  const folder = join(packageDirectory(name), PACKAGES[name].folder);
  if (name === "typescript") return [join(folder, "typescript.js")];
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(name === "three" ? ".js" : ".ts"))
    .map((path) => join(folder, path))
    .sort();
}

function install(name: PackageName, directory: string): void {
  const { version, dependencies, type, folder, tsconfig } = PACKAGES[name];
  writeFileSync(join(directory, "package.json"), JSON.stringify({ private: true, type }));
  const flags = ["--prefix", directory, "--no-save", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  execFileSync("npm", ["install", ...flags, `${name}@${version}`, ...dependencies], { cwd: directory });

  // Tools take what lies in node_modules for a library, and a nearer tsconfig would hide ours.
  renameSync(join(directory, "node_modules", name, folder), join(directory, folder));
  rmSync(join(directory, "node_modules", name), { recursive: true });
  for (const file of readdirSync(join(directory, folder))) {
    if (/^tsconfig.*\.json$/.test(file)) rmSync(join(directory, folder, file));
  }
  writeFileSync(join(directory, "tsconfig.json"), JSON.stringify(tsconfig, null, 2));
}
