import type { CheckOptions, CheckResult } from "./check";
import type { Reported } from "./ranking";

/** What the extension sends to the process that checks a workspace folder, which is its working directory. */
export interface SweepRequest {
  readonly options: CheckOptions;
  /** Absolute path → the text of an editor with unsaved changes. */
  readonly unsaved: Readonly<Record<string, string>>;
}

export type SweepResult = Reported & Pick<CheckResult, "files" | "skipped">;

export type SweepMessage =
  | { readonly kind: "progress"; readonly done: number; readonly total: number }
  | { readonly kind: "result"; readonly result: SweepResult }
  | { readonly kind: "error"; readonly message: string };
