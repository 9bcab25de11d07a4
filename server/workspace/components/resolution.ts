// Lets the compiler find components, which it does not take for source files.
import ts from "typescript";
import { COMPONENT_EXTENSIONS, componentFormatOf } from "../languages";

/** With these, the `include` of a configuration lists components too. */
export const EXTRA_EXTENSIONS: ts.FileExtensionInfo[] = COMPONENT_EXTENSIONS.map((extension) => ({
  extension,
  isMixedContent: true,
  scriptKind: ts.ScriptKind.Deferred,
}));

/** The compiler looks for the types of `Card.vue` in `Card.d.vue.ts`, whatever leads it there. */
const DECLARATIONS = /\.d(\.\w+)\.ts$/;

export function optionsAdmitting(rootNames: readonly string[], options: ts.CompilerOptions): ts.CompilerOptions {
  // The configuration's own file is a hidden property, which a spread would lose.
  const copy = (): ts.CompilerOptions => Object.create(null, Object.getOwnPropertyDescriptors(options));
  return rootNames.some(componentFormatOf) ? Object.assign(copy(), { allowNonTsExtensions: true }) : options;
}

/** Resolves imports as the compiler does, and those of the project's components to the components themselves. */
export function resolverFor(
  host: ts.CompilerHost,
  rootOptions: ts.CompilerOptions,
): Pick<ts.CompilerHost, "resolveModuleNameLiterals" | "getModuleResolutionCache"> {
  const cache = ts.createModuleResolutionCache(host.getCurrentDirectory(), host.getCanonicalFileName, rootOptions);
  const componentAt = (path: string): string | undefined => {
    const component = path.replace(DECLARATIONS, "$1");
    const isOwn = component !== path && componentFormatOf(component) && !/\/node_modules\//.test(realPathOf(component));
    return isOwn && host.fileExists(component) ? component : undefined;
  };
  const realPathOf = (path: string): string => host.realpath?.(path) ?? path;
  const finder: ts.ModuleResolutionHost = {
    ...host,
    fileExists: (path) => componentAt(path) !== undefined || host.fileExists(path),
    directoryExists: (path) => host.directoryExists?.(path) ?? true,
    realpath: (path) => realPathOf(componentAt(path) ?? path),
  };
  return {
    getModuleResolutionCache: () => cache,
    resolveModuleNameLiterals: (literals, importer, reference, options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, reference?.commandLine.options ?? options);
        const found = ts.resolveModuleName(literal.text, importer, options, finder, cache, reference, mode);
        const path = found.resolvedModule?.resolvedFileName;
        const component = path && (componentFormatOf(path) ? path : componentAt(path));
        return component ? { resolvedModule: { resolvedFileName: component, extension: ts.Extension.Ts } } : found;
      }),
  };
}
