import ts from "typescript";
import { UnavailableError } from "../answers";
import { isStackOverflow, TOO_DEEP } from "../limits";

/** Runs the compiler's parser, which recurses, and so has a limit of nesting that depends on the thread's stack. */
export function withinStack(parse: () => ts.SourceFile): ts.SourceFile {
  try {
    return parse();
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    // The parser clears its state only at the end of a file. What is left would mislead it in the next.
    ts.createSourceFile("", "", ts.ScriptTarget.Latest);
    throw new UnavailableError(TOO_DEEP);
  }
}

/** Faster than the parser's own way, which also visits JSDoc. */
export function withParents(file: ts.SourceFile): ts.SourceFile {
  const pending: ts.Node[] = [];
  let parent: ts.Node | undefined = file;
  const adopt = (child: { parent?: ts.Node } & ts.ReadonlyTextRange): void => {
    child.parent = parent;
    pending.push(child as ts.Node);
  };
  for (; parent; parent = pending.pop()) ts.forEachChild(parent, adopt);
  return file;
}
