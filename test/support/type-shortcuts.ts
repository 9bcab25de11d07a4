// The compiler as the build changes it, with its shortcuts and without them.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { compileFunction } from "node:vm";
import type ts from "typescript";
import { withTypeShortcuts } from "../../scripts/build/type-shortcuts.mjs";
import { findAll } from "../../server/syntax/nodes";

type Compiler = typeof ts & { createTypeChecker(host: object): ts.TypeChecker };

/** Nodes and symbols are numbered by the compiler that made them, so this one needs programs of its own. */
export function loadCompiler(): Compiler {
  const path = require.resolve("typescript");
  const module = { exports: {} };
  const run = compileFunction(withTypeShortcuts(readFileSync(path, "utf8")), [
    "module",
    "require",
    "__filename",
    "__dirname",
  ]);
  run(module, require, path, dirname(path));
  return module.exports as Compiler;
}

export function checkersOf(compiler: Compiler, program: ts.Program) {
  const [full, short] = [false, true].map((wantsOnlyTypes) =>
    compiler.createTypeChecker({ ...program, wantsOnlyTypes }),
  );
  return { full, short };
}

/** Each expression in `files`, with its type by both checkers. */
export function typesIn(compiler: Compiler, program: ts.Program, files: readonly string[]) {
  const { full, short } = checkersOf(compiler, program);
  return files
    .flatMap((name) => findAll(program.getSourceFile(name)!, compiler.isExpression))
    .map((node) => ({
      node,
      full: outlineOf(full, full.getTypeAtLocation(node)),
      short: outlineOf(short, short.getTypeAtLocation(node)),
    }));
}

/** The compiler's own text for a type depends on what was asked before. So does which of two like functions stands for both. */
function outlineOf(checker: ts.TypeChecker, type: ts.Type, depth = 2): string {
  if (type.flags & checker.getAnyType().flags) return "any";
  if (type.isUnion()) return [...new Set(type.types.map((part) => outlineOf(checker, part, depth)))].sort().join("|");
  if (type.getCallSignatures().length > 0) return "function";
  const inner = depth > 0 && "target" in type && type.symbol ? checker.getTypeArguments(type as ts.TypeReference) : [];
  const name = type.isLiteral() ? JSON.stringify(type.value) : (type.symbol?.name ?? type.flags);
  return `${name}<${inner.map((part) => outlineOf(checker, part, depth - 1))}>`;
}
