// Small programs in memory: compiling them, and asking the analysis for their fixes.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { routinesToReportOn } from "../../server/cost/signs";
import { Insight } from "../../server/report/insight";
import type { Fix, RoutineReport } from "../../server/report/report";
import { findAll, spanOf } from "../../server/syntax/nodes";
import { checkerFor } from "../../server/workspace/compiler/internals";
import type { Payoff } from "../../shared/payoff";

/** Text by file name. The names have no folder. */
export type Files = Readonly<Record<string, string>>;

export const STRICT: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ["lib.esnext.d.ts", "lib.dom.d.ts"],
  libReplacement: false,
  jsx: ts.JsxEmit.React,
  jsxFactory: "h",
  allowJs: true,
  noEmit: true,
  skipLibCheck: true,
  types: [],
};

/** The folder that the files seem to lie in. It does not exist, but from there `@types/node` can be found. */
const FOLDER = join(__dirname, "in-memory").replaceAll("\\", "/");

/** Each round hoists one more link of a chain of invariants; no program of ours has a chain this long. */
export const MAX_ROUNDS = 25;

const libraries = new Map<string, ts.SourceFile>();

export function compile(files: Files, options: ts.CompilerOptions = STRICT): ts.Program {
  const texts = new Map(Object.entries(files).map(([name, text]) => [`${FOLDER}/${name}`, text]));
  const host = ts.createCompilerHost(options);
  host.getCurrentDirectory = () => FOLDER;
  host.directoryExists = (path) => path === FOLDER || ts.sys.directoryExists(path);
  host.fileExists = (path) => (dirname(path) === FOLDER ? texts.has(path) : ts.sys.fileExists(path));
  host.getSourceFile = (path, parseOptions) => {
    const text = texts.get(path);
    if (text !== undefined) return ts.createSourceFile(path, text, parseOptions, true);
    if (!libraries.has(path)) libraries.set(path, ts.createSourceFile(path, readFileSync(path, "utf8"), parseOptions));
    return libraries.get(path);
  };
  return ts.createProgram([...texts.keys()], options, host);
}

export function sourceOf(program: ts.Program, name: string): ts.SourceFile {
  return program.getSourceFile(`${FOLDER}/${name}`)!;
}

export function compileErrors(program: ts.Program, file: ts.SourceFile): string[] {
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ code, messageText }) => `TS${code}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
  );
}

/** With a checker like the server's, which in a bundle takes shortcuts. */
export function insightOf(program: ts.Program): Insight {
  const checker = checkerFor(program, program);
  return new Insight({ ...program, getTypeChecker: () => checker });
}

export function reportOf(insight: Insight, file: ts.SourceFile, minPayoff: Payoff): RoutineReport {
  const reports = routinesToReportOn(file).map((host) => insight.report(host, minPayoff));
  return { loops: reports.flatMap(({ loops }) => loops), findings: reports.flatMap(({ findings }) => findings) };
}

/** Every fix that selecting some expression of the file brings up, once. */
export function allFixes(insight: Insight, file: ts.SourceFile): Fix[] {
  const fixes = findAll(file, ts.isExpression)
    .filter((node) => !ts.isIdentifier(node))
    .flatMap((node) => insight.fixesAt(file, spanOf(node)))
    .filter(({ transformation }) => !transformation);
  return [...new Map(fixes.map((fix) => [JSON.stringify([fix.verdict, fix.edits]), fix])).values()];
}
