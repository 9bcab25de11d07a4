import { accessSync, constants, readFileSync } from "node:fs";
import writeFileAtomic from "write-file-atomic";
import { InputError } from "./errors";

/** Readers see the old bytes or the new, never a mixture. The file keeps its mode and its owner. */
export function replaceFile(fileName: string, expected: Buffer, bytes: Buffer): void {
  // A rename needs leave to write the folder only, and would replace a file that is read-only.
  accessSync(fileName, constants.W_OK);
  if (!readFileSync(fileName).equals(expected)) throw new InputError("it changed while it was being analyzed");
  writeFileAtomic.sync(fileName, bytes);
}
