import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { count } from "../../../shared/check";
import { foldersAbove } from "../paths";
import type { Compilation } from "./compilation";
import type { Disk } from "./disk";

/** A few imports that only a bundler understands are normal. */
const MANY = { imports: 5, share: 0.1 };
const MODULES_NAMED = 3;
const FOR_A_BUNDLER = /[:?!]|\.(s?css|sass|less|styl|json|svg|png|jpe?g|gif|webp|woff2?|html|mdx?|ya?ml|wasm|txt)$/;

/** A warning, if so many imports lead nowhere that much of the project's code has no types. */
export function warningOfMissingImports(program: Compilation, disk: Disk): string | undefined {
  const { imports, missing } = importsOf(program.recipe.rootNames, program);
  if (missing.length < Math.max(MANY.imports, MANY.share * imports)) return undefined;
  return `${missing.length} of ${count(imports, "import")} in ${program.recipe.folder} ${explained(missing, program, disk)}`;
}

/** The same about one file, however few they are. */
export function missingImportsOf(fileName: string, program: Compilation, disk: Disk): string | undefined {
  const { missing } = importsOf([fileName], program);
  return missing.length > 0
    ? `${count(missing.length, "import")} of this file ${explained(missing, program, disk)}`
    : undefined;
}

function importsOf(fileNames: readonly string[], program: Compilation): { imports: number; missing: string[] } {
  const imports = program
    .imports(fileNames)
    .filter(({ specifier }) => !isBuiltin(specifier) && !FOR_A_BUNDLER.test(specifier));
  return {
    imports: imports.length,
    missing: imports.filter(({ isFound }) => !isFound).map(({ specifier }) => specifier),
  };
}

function explained(missing: readonly string[], { recipe }: Compilation, disk: Disk): string {
  const examples = [...new Set(missing)].slice(0, MODULES_NAMED).map((name) => JSON.stringify(name));
  return (
    `cannot be resolved, such as ${examples.join(", ")}. ` +
    `Results are thinner, since little can be proved about code without types. ${causeIn(recipe.folder, disk)}`
  );
}

function causeIn(project: string, disk: Disk): string {
  const pathsOf = (name: string): string[] =>
    [...foldersAbove(posix.join(project, name))].map((folder) => posix.join(folder, name));
  if (pathsOf(".pnp.cjs").some(disk.fileExists)) {
    return "Yarn's Plug'n'Play keeps packages in archives, which are not read: install with nodeLinker: node-modules.";
  }
  return pathsOf("node_modules").some(disk.directoryExists)
    ? "Check that the packages are installed and built, and that aliases are in the paths of a tsconfig.json."
    : "The packages are not installed: install them first.";
}
