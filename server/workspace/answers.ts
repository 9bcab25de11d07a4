// What the workspace takes from the front ends and gives back. All of it is plain data.
import type { Finding, LoopCost, Span, TextEdit } from "../report/report";
import type { Note } from "./components/translation";
import type { PlacedDependencies } from "./incremental/edit";

/** A file as its reader decoded it, without a byte order mark. An open document is one too. */
export interface Source {
  /** An absolute path. */
  readonly fileName: string;
  readonly text: string;
}

export interface Loop {
  /** The loop's keyword, or the name of the method that runs the callback. */
  readonly span: Span;
  readonly isCallback: boolean;
  readonly runs: "repeatedly" | "once" | "never";
  /** How many loops that repeat are around its body, itself included. */
  readonly depth: number;
  /** Whether its callback holds another loop. False for a loop statement. */
  readonly holdsLoop: boolean;
  /** The rule of each reported safe fix that moves work out of this loop. */
  readonly hoistable: readonly string[];
  /** Present when it is more than linear. */
  readonly cost?: LoopCost;
  /** From 0 to 1. Present if a profile has met the loop. */
  readonly cpuShare?: number;
  /** Present when a comment exempts it from the limit on depth. */
  readonly isDepthIgnored?: true;
}

/** All that is reported about one file, in source order. */
export interface Survey {
  readonly loops: readonly Loop[];
  readonly findings: readonly Finding[];
  /** How many functions are left out because their analysis failed. Each failure is logged. */
  readonly failures: number;
  /** Present for a component that could not be read in full. */
  readonly note?: Note;
  /** Present if it took types, and the file is not open. */
  readonly dependencies?: FileDependencies;
}

/** What the reports on a file have read. */
export interface FileDependencies extends PlacedDependencies {
  /** The same for the files of one program. */
  readonly project: string;
}

/** Fixes made until none is left, as one set of ordered edits to the original text. */
export interface HoistAll {
  readonly count: number;
  /** A sentence for each fix that rests on any. */
  readonly assumptions: readonly string[];
  readonly edits: readonly TextEdit[];
}

export interface WorkspaceListener {
  /** Something that the user should be told, such as a broken tsconfig.json. Each message comes once. */
  onProblem(message: string): void;
  /** The details of an error that was contained. */
  onLog(message: string): void;
  /** A project starts to load. The result is called when that is over. */
  onLoading?(projectName: string): () => void;
  /** Files on the disk have changed, so earlier answers may be out of date. */
  onDiskChange?(): void;
}

/** There is no answer about a file, for the reason in the message. Other files are not affected. */
export class UnavailableError extends Error {}

/** The question was withdrawn, or its document has changed since. */
export class CancelledError extends Error {}
