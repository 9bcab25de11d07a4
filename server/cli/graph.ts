import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { View } from "../../shared/flow-view";
import { DEFAULT_SETTINGS } from "../../shared/settings";
import { NoGraphError } from "../view/diagram";
import type { Format } from "../view/drawing";
import { DrawingThread } from "../view/drawing-thread";
import { FlowFile } from "../view/flow-file";
import { isListingName, originOfCode, originOfListing } from "../view/origin";
import type { Origin } from "../view/subject";
import { translatedOrigin } from "../workspace/components/flow-origin";
import { decode } from "../workspace/files/encoding";
import { languageOf } from "../workspace/languages";
import { causeOf, InputError } from "./errors";
import { Lines } from "./lines";
import { Surveyor } from "./surveyor";
import { printable, printProblem, printResult } from "./terminal";

const MAX_PROBLEMS_PRINTED = 20;

export interface GraphOptions {
  readonly format: Format;
  readonly view?: View;
}

export async function printGraph(target: string, { format, view }: GraphOptions): Promise<void> {
  if (view && format !== "dot" && format !== "svg") throw new InputError("--view needs --format dot or --format svg");
  // Compilers and editors write a column after the line, and people paste that.
  const [, path = target, line] = (!existsSync(target) && /^(.+?):(\d+)(?::\d+)?$/s.exec(target)) || [];
  const text = read(path);
  const offset = line === undefined ? undefined : offsetOfLine(path, text, Number(line));
  const origin = await (isListingName(path) ? listingOrigin : codeOrigin)(path, text, offset);

  const drawing = new DrawingThread();
  try {
    printResult(printable(await drawing.print(origin, format, view), "\n\t"));
  } catch (error) {
    throw error instanceof NoGraphError ? new InputError(`${path}: ${error.message}`) : error;
  } finally {
    drawing.stop();
  }
}

function read(path: string): string {
  try {
    const bytes = readFileSync(path);
    if (isListingName(path) || languageOf(path)) return decode(bytes).text;
    throw new InputError("it is neither TypeScript, JavaScript nor a .flow listing");
  } catch (error) {
    const cause = causeOf(error);
    throw cause === undefined ? error : new InputError(`cannot read "${path}": ${cause}`);
  }
}

function offsetOfLine(path: string, text: string, line: number): number {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  if (text !== "" && starts.at(-1) === text.length) starts.pop();
  if (line < 1 || line > starts.length)
    throw new InputError(`${path} has no line ${line}; its last is ${starts.length}`);
  return starts[line - 1];
}

function listingOrigin(path: string, text: string, offset: number | undefined): Origin {
  const { problems } = new FlowFile(text);
  const errors = problems.filter(({ severity }) => severity === "error");
  const lines = new Lines(path, text);
  // That a graph is irreducible is no fault here: the output says so.
  const faults = errors.length > 0 ? errors : problems.filter(({ kind }) => kind === "unreachable");
  for (const { severity, span, message } of faults.slice(0, MAX_PROBLEMS_PRINTED)) {
    const { line, column } = lines.locate(span);
    printProblem(severity, `${path}:${line}:${column}: ${message}`);
  }
  if (errors.length > 0) throw new InputError(`${path} is not a valid listing`);
  return originOfListing(path, text, offset);
}

/** Only types tell which callbacks are loops, and what is invariant. */
async function codeOrigin(path: string, text: string, offset: number | undefined): Promise<Origin> {
  const source = { fileName: resolve(path), text };
  const { workspace } = new Surveyor([source.fileName], DEFAULT_SETTINGS);
  try {
    const known = await workspace.reportAt(source, offset, DEFAULT_SETTINGS.minPayoff);
    return translatedOrigin(originOfCode(path, text, offset, known));
  } catch (error) {
    const cause = causeOf(error);
    throw cause === undefined ? error : new InputError(`cannot analyze "${path}": ${cause}`);
  } finally {
    await workspace.dispose();
  }
}
