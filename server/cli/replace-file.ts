import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "./errors";

/** Like `writeWhole`, for a file that must still hold the bytes that were `expected`. */
export function replaceFile(fileName: string, expected: Buffer, bytes: Buffer): void {
  writeWhole(fileName, bytes, () => requireUnchanged(fileName, expected));
}

export function requireUnchanged(fileName: string, expected: Buffer): void {
  if (!fs.readFileSync(fileName).equals(expected)) throw new InputError("it changed while it was being analyzed");
}

/**
 * Readers see the old bytes or the new, never a part, even if the disk is full. The file keeps its mode and its owner.
 * `confirm` runs at the last moment, and may throw.
 */
export function writeWhole(fileName: string, bytes: Buffer | string, confirm?: () => void): void {
  const old = fs.statSync(fileName, { throwIfNoEntry: false });
  // A rename needs leave to write the folder only, and would replace a file that is read-only.
  if (old) fs.accessSync(fileName, fs.constants.W_OK);
  const draft = join(dirname(fileName), `.loop-insight-${randomBytes(6).toString("hex")}.tmp`);
  const descriptor = fs.openSync(draft, "wx", old?.mode);
  try {
    try {
      // Unlike `writeSync`, this goes on after a short write, and so learns of the error behind it.
      fs.writeFileSync(descriptor, bytes);
      if (old) copyOwnerAndMode(old, descriptor);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    confirm?.();
    fs.renameSync(draft, fileName);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function copyOwnerAndMode({ uid, gid, mode }: fs.Stats, descriptor: number): void {
  // Only root may give a file away, others may still set its group, and some file systems have no owners or modes.
  const steps = [
    () => fs.fchownSync(descriptor, -1, gid),
    () => fs.fchownSync(descriptor, uid, -1),
    () => fs.fchmodSync(descriptor, mode),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {
      continue;
    }
  }
}
