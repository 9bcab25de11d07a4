import type { CodeActionContext } from "vscode-languageserver/node";

/** Kinds form a tree: to ask for `source` is to ask for `source.hoistAll` too. */
export function isAskedFor(kind: string, { only }: CodeActionContext): boolean {
  return !only?.length || only.some((wanted) => wanted === "" || `${kind}.`.startsWith(`${wanted}.`));
}
