import ts from "typescript";
import type { Analysis } from "./project";

export interface CompileError {
  readonly code: number;
  readonly message: string;
}

export function compileErrorsOf({ program, file }: Analysis): CompileError[] {
  return program
    .diagnosticsOf(file)
    .map(({ code, messageText }) => ({ code, message: ts.flattenDiagnosticMessageText(messageText, " ") }));
}

/** An old error may have moved, or name a new variable, so errors are matched by their text and then by their code. */
export function errorsAddedTo(before: readonly CompileError[], after: readonly CompileError[]): string[] {
  const [gone, added] = [without(before, after, "message"), without(after, before, "message")];
  return without(added, gone, "code").map(({ code, message }) => `TS${code}: ${message}`);
}

/** Each of `others` cancels one of `errors` that has the same `key`. */
function without(
  errors: readonly CompileError[],
  others: readonly CompileError[],
  key: keyof CompileError,
): CompileError[] {
  const counts = new Map<string | number, number>();
  for (const other of others) counts.set(other[key], (counts.get(other[key]) ?? 0) + 1);
  return errors.filter((error) => {
    const count = counts.get(error[key]) ?? 0;
    counts.set(error[key], count - 1);
    return count <= 0;
  });
}
