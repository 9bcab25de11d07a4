// Runs a small program of several files in a realm of its own.
import { createRequire } from "node:module";
import { formatWithOptions } from "node:util";
import vm from "node:vm";
import ts from "typescript";
import { isWrapper } from "../../server/syntax/nodes";
import { type Files, STRICT } from "./program";

/** Only a program that hangs meets this limit, so it can be generous. */
const TIMEOUT_MS = 10_000;

export interface Run {
  readonly output: string;
  /** What was thrown and not caught. */
  readonly error?: string;
}

/** Runs the first of the files. */
export function execute(files: Files): Run {
  return run(files, {}, []);
}

/** How often a run of the program evaluates `expression`, wherever it stands in the first file. */
export function countEvaluations(files: Files, expression: ts.Node): number {
  const wanted = shapeOf(expression);
  const counting: ts.TransformerFactory<ts.SourceFile> = (context) => {
    const { factory } = context;
    const visit = (node: ts.Node): ts.Node =>
      ts.isExpression(node) && !isWrapper(node) && shapeOf(node) === wanted
        ? factory.createComma(factory.createCallExpression(factory.createIdentifier("__count"), [], []), node)
        : ts.visitEachChild(node, visit, context);
    return (file) => ts.visitEachChild(file, visit, context);
  };
  let count = 0;
  run(files, { __count: () => count++ }, [counting]);
  return count;
}

/** Equal for expressions that differ only in layout, parentheses and types. */
function shapeOf(node: ts.Node): string {
  if (isWrapper(node)) return shapeOf(node.expression);
  const parts: unknown[] = [node.kind, "text" in node && node.text, "operator" in node && node.operator];
  ts.forEachChild(node, (child) => void (ts.isPartOfTypeNode(child) || parts.push(shapeOf(child))));
  return `(${parts.join(" ")})`;
}

function run(files: Files, globals: object, entryTransformers: ts.TransformerFactory<ts.SourceFile>[]): Run {
  const lines: string[] = [];
  const log = (...values: unknown[]) => void lines.push(formatWithOptions({ depth: 10 }, ...values));
  const host = {
    console: { log, warn: log, error: log },
    URL,
    URLSearchParams,
    TextEncoder,
    TextDecoder,
    structuredClone,
  };
  const context = vm.createContext({ ...host, ...globals }, { microtaskMode: "afterEvaluate" });

  const names = Object.keys(files);
  const modules = new Map<string, object>();
  const load = (specifier: string): unknown => {
    if (!specifier.startsWith(".")) return createRequire(__filename)(specifier);
    const name = names.find((name) => specifier === `./${name}` || specifier === `./${name.replace(/\.\w+$/, "")}`);
    if (!name) throw new Error(`There is no file ${specifier}`);
    if (!modules.has(name)) {
      modules.set(name, {});
      const script = toCommonJs(name, files[name], name === names[0] ? entryTransformers : []);
      vm.compileFunction(script, ["exports", "require"], { parsingContext: context })(modules.get(name), load);
    }
    return modules.get(name);
  };

  context.__start = () => load(`./${names[0]}`);
  try {
    vm.runInContext("__start()", context, { timeout: TIMEOUT_MS });
    return { output: lines.join("\n") };
  } catch (error) {
    return { output: lines.join("\n"), error: String(error) };
  }
}

function toCommonJs(fileName: string, text: string, before: ts.TransformerFactory<ts.SourceFile>[]): string {
  const compilerOptions = { ...STRICT, target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.CommonJS };
  return ts.transpileModule(text, { fileName, compilerOptions, transformers: { before } }).outputText;
}
