import type { Finding, Span } from "../report/report";
import type { Origin } from "./subject";

/** What the workspace knows about a source file. */
export interface Knowledge {
  readonly loops: readonly { readonly span: Span; readonly isCallback: boolean }[];
  readonly findings: readonly Finding[];
}

/** Files such as index.js.flow hold declarations for the Flow type checker. */
export function isListingName(fileName: string): boolean {
  return /(?<!\.[cm]?jsx?)\.flow$/i.test(fileName);
}

export function originOfListing(fileName: string, text: string, offset?: number): Origin {
  return { fileName, text, offset, isListing: true, callbackLoops: [], invariants: [] };
}

export function originOfCode(fileName: string, text: string, offset: number | undefined, known: Knowledge): Origin {
  const callbackLoops = known.loops.filter(({ isCallback }) => isCallback).map(({ span }) => span.start);
  const invariants = known.findings.flatMap(({ isInvariant, span, message, verdict = "assumed" }) =>
    isInvariant ? { span, message, verdict } : [],
  );
  return { fileName, text, offset, isListing: false, callbackLoops, invariants };
}
