import { getSystemErrorMap } from "node:util";
import { UnavailableError } from "../workspace/answers";

/** A fault in the input. The user gets its message, and no stack trace. */
export class InputError extends Error {}

/** Why a file could not be used, in plain words. Undefined when the fault is ours. */
export function causeOf(error: unknown): string | undefined {
  if (error instanceof InputError || error instanceof UnavailableError) return error.message;
  if (!(error instanceof Error && "errno" in error && typeof error.errno === "number")) return undefined;
  return getSystemErrorMap().get(error.errno)?.[1] ?? error.message;
}
