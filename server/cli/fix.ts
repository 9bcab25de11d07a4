import { readFileSync } from "node:fs";
import type { SkippedFile } from "../../shared/check";
import { rulesAt } from "../../shared/policy";
import type { Finding, FixScope } from "../report/report";
import type { Source } from "../workspace/answers";
import { decode } from "../workspace/files/encoding";
import { applyEdits, type Workspace } from "../workspace/workspace";
import { InputError } from "./errors";
import { replaceFile, requireUnchanged } from "./replace-file";
import type { Selected } from "./selection";
import type { SurveyOptions } from "./surveyor";
import { sweep } from "./sweep";
import type { OnProgress } from "./terminal";

const MAX_ATTEMPTS = 3;

export interface Change {
  readonly fileName: string;
  /** How many fixes it makes. */
  readonly count: number;
  /** A sentence for each fix that rests on any. */
  readonly assumptions: readonly string[];
  readonly before: Buffer;
  readonly after: Buffer;
}

export interface FixOptions extends FixScope, SurveyOptions {
  /** Whether to write nothing, since the changes are only to be shown. */
  readonly diff?: boolean;
  readonly policyOf: Selected["policyOf"];
  /** The rules that were asked for by name. */
  readonly rule?: readonly string[];
}

export async function fix(
  fileNames: readonly string[],
  options: FixOptions,
  onProgress: OnProgress,
): Promise<{ changes: Change[]; skipped: SkippedFile[] }> {
  const changes: Change[] = [];
  const skipped = await sweep(fileNames, options, onProgress, async ({ fileName, survey }, workspace) => {
    // Each edit costs the checker its types, so the files without a fix are told apart before the first.
    const isWanted = ({ verdict }: Finding): boolean => verdict === "safe" || (!!verdict && !!options.assumed);
    if (survey.failures === 0 && !survey.findings.some(isWanted)) return;
    onProgress(fileNames.indexOf(fileName), fileNames.length);
    const change = await fixFile(fileName, options, workspace);
    if (change) changes.push(change);
  });
  return { changes, skipped };
}

/** The analysis starts again when another program saves a file meanwhile, since that may have overturned a verdict. */
export async function fixFile(
  fileName: string,
  options: FixOptions,
  workspace: Pick<Workspace, "hoistAll" | "newCompileErrors" | "hasDiskChanged" | "update" | "recheck">,
  attempt = 1,
): Promise<Change | undefined> {
  const before = readFileSync(fileName);
  const { text, encode } = decode(before);
  const scope = scopeOf({ fileName, text }, options);
  const { count, edits, assumptions } = await workspace.hoistAll({ fileName, text }, scope);
  if (count === 0) return undefined;

  const edited = applyEdits(text, edits);
  const errors = await workspace.newCompileErrors({ fileName, text }, edited);
  if (!options.diff && (await workspace.hasDiskChanged(fileName))) {
    requireUnchanged(fileName, before);
    if (attempt < MAX_ATTEMPTS) return fixFile(fileName, options, workspace, attempt + 1);
    throw new InputError("other files of the project kept changing while it was being analyzed");
  }
  if (errors.length > 0) throw new InputError(`the result would not compile: ${errors[0]}`);
  const after = encode(edited);
  // Later fixes must see this one: scripts share their top level, so a name that it brings in is taken for all of them.
  if (options.diff) {
    workspace.update({ fileName, text: edited });
  } else {
    replaceFile(fileName, before, after);
    workspace.recheck([fileName]);
  }
  return { fileName, count, assumptions, before, after };
}

/** A rule that only suggests has its fixes made on request. */
function scopeOf(source: Source, { policyOf, assumed, rule }: FixOptions): FixScope {
  const policy = policyOf(source);
  const without = assumed || rule ? rulesAt(policy, "off") : rulesAt(policy, "off", "suggest");
  return { minPayoff: policy.minPayoff, assumed, without };
}
