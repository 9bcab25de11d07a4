// The signs in a project's text that it needs a caution which other projects do without.
import ts from "typescript";
import {
  frameworkOfFile,
  frameworkOfGlobal,
  frameworkOfModule,
  FRAMEWORKS,
  globalCalledBy,
} from "../models/frameworks";
import { MACRO_MODULES } from "../models/macros";
import { nameOfAccess } from "../syntax/access";
import { moduleNamedBy } from "../syntax/modules";
import { isAccess, withWrappers } from "../syntax/nodes";

/** Besides these, each framework is a hazard under its name. */
export const HAZARDS = {
  /** A call that may make its argument exotic. */
  conversion: "conversion",
  /** An import of a macro. */
  macro: "macro",
  /** Memory that another thread may write. */
  sharedMemory: "shared memory",
  /** Node's `Buffer`, or a module that gives one. */
  buffer: "buffer",
  /** A read of `RegExp.$1` or its like. */
  lastMatch: "last match",
} as const;

const CONVERTS = new RegExp(FRAMEWORKS.flatMap(({ converts }) => converts?.source ?? []).join("|"));

const BUFFER_MODULES = /^node:|^(buffer|child_process|crypto|fs|https?|net|stream|zlib)(\/|$)/;

export function hazardAt(node: ts.Node): string | undefined {
  if (ts.isSourceFile(node)) return frameworkOfFile(node.fileName)?.name;
  if (ts.isIdentifier(node)) return node.text === "RegExp" && readsLastMatch(node) ? HAZARDS.lastMatch : undefined;
  if (ts.isTypeReferenceNode(node))
    return ts.isIdentifier(node.typeName) ? hazardOfMemory(node.typeName.text) : undefined;
  const module = moduleNamedBy(node)?.text;
  if (module !== undefined) {
    const attributes = ts.isImportDeclaration(node) ? node.attributes?.getText() : undefined;
    if (MACRO_MODULES.test(module) || attributes?.includes("macro")) return HAZARDS.macro;
    return BUFFER_MODULES.test(module) ? HAZARDS.buffer : frameworkOfModule(module)?.name;
  }
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  const name = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
  if (ts.isIdentifier(name) && CONVERTS.test(name.text)) return HAZARDS.conversion;
  const global = globalCalledBy(node.expression);
  return hazardOfMemory(global) ?? frameworkOfGlobal(global)?.name;
}

function hazardOfMemory(name: string): string | undefined {
  if (name === "Buffer") return HAZARDS.buffer;
  return name === "SharedArrayBuffer" || name === "Atomics" ? HAZARDS.sharedMemory : undefined;
}

function readsLastMatch(regExp: ts.Identifier): boolean {
  const { parent } = withWrappers(regExp);
  if (ts.isVariableDeclaration(parent)) return ts.isObjectBindingPattern(parent.name);
  return isAccess(parent) && /^(\$|input|last|left|right|$)/.test(nameOfAccess(parent) ?? "");
}
