// `check` as a child process of the extension. A sweep of its own never holds up the answers to the user's typing,
// can be ended at any moment, and gives all of its memory back.
import { existsSync, realpathSync } from "node:fs";
import type { SweepMessage, SweepRequest } from "../../shared/sweep";
import { languageOf } from "../workspace/languages";
import { check } from "./check";
import { causeOf } from "./errors";
import { Selection } from "./selection";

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
    { ...options, ...selection.optionsFor(fileNames) },
    (done, total) => send({ kind: "progress", done, total }),
    new Map(existing.map(([path, text]) => [realpathSync(path), text])),
  );
  send({ kind: "result", result: { ...reported, files: result.files, skipped: result.skipped } });
}

function send(message: SweepMessage): void {
  process.send?.(message);
}
