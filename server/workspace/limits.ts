import { UnavailableError } from "./answers";

/** In UTF-16 code units. The compiler's own bundle, which is about the largest file that people open, has 9 million. */
export const MAX_FILE_LENGTH = 20_000_000;

export function requireBearableLength(text: string): void {
  if (text.length <= MAX_FILE_LENGTH) return;
  throw new UnavailableError(`it has more than ${MAX_FILE_LENGTH / 1_000_000} million characters`);
}

/** With more, the time grows with their square, since a variable may have a definition in each of them. */
export const MAX_LOOPS_IN_FUNCTION = 2_000;

export function requireBearableLoops(byFunction: Iterable<readonly unknown[]>): void {
  if ([...byFunction].every(({ length }) => length <= MAX_LOOPS_IN_FUNCTION)) return;
  throw new UnavailableError(`a function in it has more than ${MAX_LOOPS_IN_FUNCTION.toLocaleString("en")} loops`);
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

export const TOO_DEEP = "its code is nested too deeply";

export function describeError(error: unknown): string {
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}
