// The .flow format, which docs/flow-graphs.md defines. People keep such files, so what reads today must read for ever.
import type { BlockId, Graph } from "../graph/graph";
import type { Span } from "../syntax/nodes";

export const LISTING_VERSION = 1;

/** A graph whose blocks have names and text: what a routine and a .flow file have in common. Block 0 is the entry. */
export interface Listing {
  readonly title: string;
  readonly graph: Graph;
  readonly blocks: readonly ListedBlock[];
}

export interface ListedBlock {
  readonly name: string;
  readonly lines: readonly CodeLine[];
  /** What to select to show the block in its file. */
  readonly span: Span | undefined;
  /** Why control takes an edge, by its target. */
  readonly labels: ReadonlyMap<BlockId, EdgeLabel>;
}

export type EdgeLabel = "true" | "false" | "next" | "done" | "throws";

export interface CodeLine {
  /** The code that it stands for. */
  readonly span: Span;
  readonly fragments: readonly Fragment[];
}

/** Text without a line break. */
export interface Fragment {
  readonly text: string;
  /** Where the file has this very text. Absent for words of our own, such as an ellipsis. */
  readonly start?: number;
}

export const ELLIPSIS: Fragment = { text: "…" };

export function shortened(fragments: readonly Fragment[], maxLength: number): readonly Fragment[] {
  let room = maxLength;
  for (const [index, fragment] of fragments.entries()) {
    if (fragment.text.length > room) {
      const text = fragment.text.slice(0, room).replace(/[\uD800-\uDBFF]$/, "");
      return [...fragments.slice(0, index), { ...fragment, text }, ELLIPSIS];
    }
    room -= fragment.text.length;
  }
  return fragments;
}

export function spanAround(spans: readonly (Span | undefined)[]): Span | undefined {
  const known = spans.filter((span) => span !== undefined);
  if (known.length === 0) return undefined;
  return known.reduce((a, b) => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) }));
}

export function textOf(line: CodeLine): string {
  return line.fragments.map(({ text }) => text).join("");
}

/** `remarksOn` gives what to say about a block in a comment, besides why its edges are taken. */
export function printListing(listing: Listing, remarksOn: (block: BlockId) => readonly string[] = () => []): string {
  const { title, graph, blocks } = listing;
  const printed = [`@version ${LISTING_VERSION}`, `# ${title}`, ""];
  blocks.forEach(({ name, lines, labels }, block) => {
    const targets = graph.successors[block];
    const edges = targets.length > 0 ? ` -> ${targets.map((target) => blocks[target].name).join(", ")}` : "";
    const reasons = [...labels].map(([target, label]) =>
      label === "throws" ? `throws to ${blocks[target].name}` : label,
    );
    const comment = [...(reasons.length > 0 ? [reasons.join(", ")] : []), ...remarksOn(block)].join("; ");
    printed.push(name + edges + (comment && `  # ${comment}`));
    for (const line of lines) printed.push(`  | ${textOf(line)}`.trimEnd());
  });
  return `${printed.join("\n")}\n`;
}
