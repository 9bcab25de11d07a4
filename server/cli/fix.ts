import { readFileSync } from "node:fs";
import type { SkippedFile } from "../../shared/check";
import type { Payoff } from "../../shared/payoff";
import { applyEdits, type Workspace } from "../workspace/workspace";
import { decode } from "./encoding";
import { InputError } from "./errors";
import { replaceFile } from "./replace-file";
import { sweep } from "./sweep";
import type { OnProgress } from "./terminal";

export interface Change {
  readonly fileName: string;
  /** How many fixes it makes. */
  readonly count: number;
  readonly before: Buffer;
  readonly after: Buffer;
}

export interface FixOptions {
  readonly minPayoff: Payoff;
  /** Whether to write nothing, since the changes are only to be shown. */
  readonly diff?: boolean;
}

export async function fix(
  fileNames: readonly string[],
  options: FixOptions,
  onProgress: OnProgress,
): Promise<{ changes: Change[]; skipped: SkippedFile[] }> {
  const changes: Change[] = [];
  const skipped = await sweep(fileNames, onProgress, async (fileName, workspace) => {
    const change = await changeTo(fileName, options.minPayoff, workspace);
    if (!change) return;
    if (!options.diff) replaceFile(fileName, change.before, change.after);
    changes.push(change);
  });
  return { changes, skipped };
}

async function changeTo(fileName: string, minPayoff: Payoff, workspace: Workspace): Promise<Change | undefined> {
  const before = readFileSync(fileName);
  const { text, encode } = decode(before);
  const { count, edits } = await workspace.hoistAll({ fileName, text }, minPayoff);
  if (count === 0) return undefined;

  const edited = applyEdits(text, edits);
  const errors = await workspace.newCompileErrors({ fileName, text }, edited);
  if (errors.length > 0) throw new InputError(`the result would not compile: ${errors[0]}`);
  return { fileName, count, before, after: encode(edited) };
}
