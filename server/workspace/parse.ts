import ts from "typescript";
import { UnavailableError } from "./answers";
import { isStackOverflow, TOO_DEEP } from "./limits";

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
