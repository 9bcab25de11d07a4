import type ts from "typescript";

const readers = new WeakMap<ts.SourceFile, boolean>();

/** `RegExp.$1` and its like tell which match came last. */
export function readsLastMatch(file: ts.SourceFile): boolean {
  const reads = readers.get(file) ?? /\bRegExp(\.(\$|input|l(ast|eft)|right)|\[)/.test(file.text);
  readers.set(file, reads);
  return reads;
}
