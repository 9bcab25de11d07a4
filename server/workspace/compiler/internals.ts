// What we use of the compiler beyond its public types. We ship the one version that the tests have run against.
import ts from "typescript";

/** What a program has found out about a file and left on it. */
interface Enrolment {
  path: ts.Path;
  resolvedPath: ts.Path;
  originalFileName: string;
  packageJsonScope: unknown;
  packageJsonLocations: unknown;
  imports: readonly ts.StringLiteralLike[];
  moduleAugmentations: readonly ts.Node[];
  ambientModuleNames: readonly string[];
}

type Enrolled = ts.SourceFile & Enrolment;

/** The nodes that name other modules. Those that the compiler has made up, as for JSX, are left out. */
export function moduleNamesIn(file: ts.SourceFile): ts.Node[] {
  const { imports, moduleAugmentations } = file as Enrolled;
  return [...imports, ...moduleAugmentations].filter(({ pos }) => pos >= 0);
}

interface Resolving extends ts.Program {
  getResolvedModuleFromModuleSpecifier(
    name: ts.StringLiteralLike,
    file: ts.SourceFile,
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
}

export function resolutionOf(
  name: ts.StringLiteralLike,
  file: ts.SourceFile,
  program: ts.Program,
): ts.ResolvedModuleWithFailedLookupLocations {
  return (program as Resolving).getResolvedModuleFromModuleSpecifier(name, file) ?? { resolvedModule: undefined };
}

export function copyEnrolment(from: ts.SourceFile, to: ts.SourceFile): void {
  const { path, resolvedPath, originalFileName, packageJsonScope, packageJsonLocations } = from as Enrolled;
  const { imports, moduleAugmentations, ambientModuleNames } = from as Enrolled;
  const place = { path, resolvedPath, originalFileName, packageJsonScope, packageJsonLocations };
  Object.assign(to, { ...place, imports, moduleAugmentations, ambientModuleNames } satisfies Enrolment);
}

type Versions = Pick<ts.Program, "getSourceFile" | "getSourceFiles">;

interface CheckerHost extends ts.Program {
  /** See scripts/build/type-shortcuts.mjs. */
  readonly wantsOnlyTypes: boolean;
}

/** A checker of its own, which sees the files of `program` as `versions` gives them. It is not fit to find errors. */
export function checkerFor(program: ts.Program, versions: Versions): ts.TypeChecker {
  return (ts as unknown as { createTypeChecker(host: CheckerHost): ts.TypeChecker }).createTypeChecker({
    ...program,
    wantsOnlyTypes: true,
    getSourceFiles: () => versions.getSourceFiles(),
    getSourceFile: (fileName) => versions.getSourceFile(fileName),
  });
}

/** The parser notes its errors on the file. A grafted file does not keep them up to date. */
export function firstSyntaxErrorIn(file: ts.SourceFile): { start: number; message: string } | undefined {
  const error = (file as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics.at(0);
  return error && { start: error.start, message: ts.flattenDiagnosticMessageText(error.messageText, " ") };
}

export function scriptKindOf(file: ts.SourceFile): ts.ScriptKind {
  return (file as ts.SourceFile & { scriptKind: ts.ScriptKind }).scriptKind;
}
