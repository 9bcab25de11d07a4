// The options under which our compiler sees a project as the project's own compiler does.
import ts from "typescript";
import { member } from "../../../shared/settings";
import type { ProjectCompilerOptions } from "../../types/features";

/** "Cannot read file", "File not found" and a circle of `extends`. */
const UNREADABLE_BASE = new Set([5083, 6053, 18000]);

/** TypeScript 6 changed the defaults. `compilerVersion` is undefined if the project does not say which it uses. */
export function optionsOfConfig(
  path: string,
  { options, errors, raw }: ts.ParsedCommandLine,
  compilerVersion: number | undefined,
): ProjectCompilerOptions {
  const isOld = compilerVersion !== undefined && compilerVersion < 6;
  // The compiler also drops a base that has a syntax error. Those have the codes below 2000.
  if (errors.some(({ code, file }) => UNREADABLE_BASE.has(code) || (code < 2000 && file?.fileName !== path))) {
    // Text that compiles as strict also compiles as loose, so we check as strict and take no proof from that.
    const mayBeLoose = member(member(raw, "compilerOptions"), "strictNullChecks") !== true;
    return { types: ["*"], ...options, compilerVersion, mayBeLoose, defaultTarget: ts.ScriptTarget.ES5 };
  }
  if (isOld) return { ...oldDefaults(path, options), ...withoutGaps(options), compilerVersion };
  if (compilerVersion !== undefined) return { ...options, compilerVersion };
  return { types: ["*"], ...options, mayBeLoose: (options.strictNullChecks ?? options.strict) === undefined };
}

/** For files that no configuration lists. Those below one take its paths, its strictness and its JSX. */
export function optionsOfLooseFiles(nearest: ProjectCompilerOptions): ProjectCompilerOptions {
  return {
    strict: true,
    ...nearest,
    target: ts.ScriptTarget.ESNext,
    defaultTarget: undefined,
    lib: undefined,
    noLib: undefined,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    // Unrelated scripts must not see each other's variables.
    moduleDetection: ts.ModuleDetectionKind.Force,
    mayHaveScripts: true,
    jsx: nearest.jsx ?? ts.JsxEmit.Preserve,
    allowJs: true,
    checkJs: false,
    allowImportingTsExtensions: true,
    noEmit: true,
    skipLibCheck: true,
    types: ["*"],
  };
}

function oldDefaults(path: string, options: ts.CompilerOptions): ProjectCompilerOptions {
  const { ES5, ES2022 } = ts.ScriptTarget;
  const { CommonJS, ES2015, Node16, NodeNext, Preserve } = ts.ModuleKind;
  const { strict = false, target = ES5, module = target > ES5 ? ES2015 : CommonJS } = options;
  const isForNode = module >= Node16 && module <= NodeNext;
  const common = { strict, alwaysStrict: strict, types: ["*"], defaultTarget: isForNode ? ES2022 : ES5 };
  // A jsconfig.json serves an editor, while a bundler resolves the imports.
  if (isForNode || module === Preserve || path.endsWith("/jsconfig.json")) return common;
  const { Node10, Classic } = ts.ModuleResolutionKind;
  return { ...common, moduleResolution: module === CommonJS ? Node10 : Classic, esModuleInterop: false };
}

/** A `null` in a configuration takes back what its base has set, and is read as `undefined`. */
function withoutGaps(options: ts.CompilerOptions): ts.CompilerOptions {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}
