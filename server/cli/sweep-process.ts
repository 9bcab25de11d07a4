// `check` as a child process of the extension. A sweep of its own never holds up the answers to the user's typing,
// can be ended at any moment, and gives all of its memory back.
import { existsSync, realpathSync } from "node:fs";
import type { CheckOptions } from "../../shared/check";
import type { SweepMessage, SweepRequest } from "../../shared/sweep";
import { UnavailableError } from "../workspace/answers";
import { languageOf } from "../workspace/languages";
import type { Profile } from "../workspace/profiles/profile";
import { check } from "./check";
import { causeOf } from "./errors";
import { loadProfiles } from "./profiles";
import { Selection } from "./selection";
import { printProblem } from "./terminal";

process.once("message", (request: SweepRequest) => {
  run(request).catch((error: unknown) => send({ kind: "error", message: causeOf(error) ?? String(error) }));
});
process.once("disconnect", () => process.exit());

async function run({ options, unsaved }: SweepRequest): Promise<void> {
  const existing = Object.entries(unsaved).filter(([path]) => languageOf(path) !== undefined && existsSync(path));
  const selection = new Selection({ exclude: options.exclude }, options.minPayoff);
  const fileNames = selection.filesIn(["."]);
  const { result, reported } = await check(
    fileNames,
    { ...options, ...selection.optionsFor(fileNames), loadedProfile: profileFor(options) },
    (done, total) => send({ kind: "progress", done, total }),
    new Map(existing.map(([path, text]) => [realpathSync(path), text])),
  );
  send({ kind: "result", result: { ...reported, files: result.files, skipped: result.skipped } });
}

/** The editor has loaded it for the whole workspace, and it may be of another of its folders. */
function profileFor({ profile }: CheckOptions): Profile | undefined {
  try {
    return loadProfiles(profile, []);
  } catch (error) {
    if (!(error instanceof UnavailableError)) throw error;
    printProblem("warning", error.message);
    return undefined;
  }
}

function send(message: SweepMessage): void {
  process.send?.(message);
}
