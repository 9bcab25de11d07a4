import { fstatSync, writeFileSync } from "node:fs";
import { createColors } from "picocolors";
import type { SkippedFile } from "../../shared/check";

export type Colors = ReturnType<typeof createColors>;

/** Controls, and the marks that break a line or reorder it. */
const UNPRINTABLE = /[\p{Cc}\u061C\u200E\u200F\u2028-\u202E\u2066-\u2069]/gu;

/** Spells out what a terminal would obey rather than show. All text from files and their names goes through here. */
export function printable(text: string, keep = ""): string {
  return text.replace(UNPRINTABLE, (character) =>
    keep.includes(character) ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  if (NO_COLOR) return createColors(false);
  return createColors(FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : isInteractive(stream));
}

/** Node's stream for a file overlooks a short write, so a full disk would cut a patch or a report short in silence. */
export function printResult(result: string | Buffer): void {
  const { stdout } = process;
  if (fstatSync(stdout.fd).isFile()) writeFileSync(stdout.fd, result);
  else stdout.write(result);
}

export function printProblem(label: "error" | "warning" | "note" | "skipped", message: string): void {
  const { red, yellow } = colorsFor(process.stderr);
  showStatus("");
  process.stderr.write(`${(label === "error" ? red : yellow)(`${label}:`)} ${printable(message)}\n`);
}

export function printSkipped(skipped: readonly SkippedFile[]): void {
  for (const { file, reason } of skipped) printProblem("skipped", `${file}: ${reason}`);
}

export type OnProgress = (done: number, total: number) => void;

/** Keeps one line up to date while `work` runs, if a person is watching. */
export async function withProgress<T>(verb: string, work: (onProgress: OnProgress) => Promise<T>): Promise<T> {
  try {
    return await work((done, total) => showStatus(`${verb} file ${done + 1} of ${total}…`));
  } finally {
    showStatus("");
  }
}

function showStatus(text: string): void {
  if (isInteractive(process.stderr)) process.stderr.write(`\r\x1b[K${text}`);
}

function isInteractive(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}
