// From a text and a place in it to the graph that is to be shown.
import { basename } from "node:path";
import ts from "typescript";
import { buildFlowGraph } from "../flow/build";
import type { Listing } from "../flow/listing";
import { listingOf } from "../flow/listing-of-routine";
import { keywordSpanOf } from "../flow/loops";
import { readListing } from "../flow/read-listing";
import type { BlockId } from "../graph/graph";
import { analyzedRoutineOf, type CallbackLoop } from "../syntax/callbacks";
import type { Span } from "../syntax/nodes";
import { type Invariant, NoGraphError } from "./diagram";
import { type Facts, factsOf } from "./facts";
import { lineAround } from "./lines";
import { routineToShow } from "./routine-choice";

export interface Origin {
  /** Its extension tells the language, unless `isListing`. */
  readonly fileName: string;
  readonly text: string;
  readonly isListing: boolean;
  /** Without one, the function with the deepest loops is shown. */
  readonly offset: number | undefined;
  /** Where the methods' names start, for the calls that count as loops. */
  readonly callbackLoops: readonly number[];
  readonly invariants: readonly Invariant[];
}

export interface Subject {
  readonly facts: Facts;
  readonly invariants: readonly Invariant[];
  /** The block at the offset. */
  readonly focus: BlockId | undefined;
  /** Whether nothing may be folded away, however large the graph is. */
  readonly isWhole?: boolean;
}

export function subjectOf(origin: Origin): Subject {
  const { fileName, text, isListing, offset, invariants } = origin;
  const listing = isListing ? readListing(text, basename(fileName)).listing : listingOfCode(origin);
  if (!listing) throw new NoGraphError('There is no graph yet. Its lines look like "a -> b, c".');
  return { facts: factsOf(listing), invariants, focus: offset === undefined ? offset : blockAt(listing, text, offset) };
}

/** The cursor moves far more often than the text changes. */
let lastParsed: ts.SourceFile | undefined;

function listingOfCode({ fileName, text, offset, callbackLoops }: Origin): Listing {
  if (lastParsed?.text !== text || basename(lastParsed.fileName) !== basename(fileName)) {
    const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
    lastParsed = ts.createSourceFile(fileName, text, options, true);
  }
  const starts = new Set(callbackLoops);
  const isLoop = ({ call }: CallbackLoop): boolean => starts.has(keywordSpanOf(call).start);
  const routine = routineToShow(lastParsed, offset);
  return listingOf(buildFlowGraph(analyzedRoutineOf(routine, isLoop), isLoop));
}

/** The block with the shortest code around `offset`, or else with the nearest code on its line. */
function blockAt({ blocks }: Listing, text: string, offset: number): BlockId | undefined {
  const { start: lineStart, end: lineEnd } = lineAround(text, offset);
  const distanceTo = ({ start, end }: Span): number => Math.max(0, start - offset, offset - end);
  const candidates = blocks.flatMap(({ span, lines }, block) =>
    [...lines.map((line) => line.span), ...(span ? [span] : [])]
      .filter(({ start, end }) => start < end && start <= lineEnd && lineStart <= end)
      .map((span) => ({ block, distance: distanceTo(span), length: span.end - span.start })),
  );
  return candidates.sort((a, b) => a.distance - b.distance || a.length - b.length).at(0)?.block;
}
