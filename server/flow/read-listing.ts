import { type BlockId, graphOf } from "../graph/graph";
import { closureOf } from "../graph/traversal";
import type { Span } from "../syntax/nodes";
import { type CodeLine, type ListedBlock, type Listing, LISTING_VERSION } from "./listing";

/** What a .flow file says. A line with an error counts up to that error. */
export interface ListingFile {
  /** Absent when the file has no block, or is of a later version. */
  readonly listing: FileListing | undefined;
  readonly problems: readonly Problem[];
  /** Every name in the file, those of unreachable blocks too. */
  readonly names: ReadonlySet<string>;
}

export interface FileListing extends Listing {
  readonly blocks: readonly WrittenBlock[];
}

export interface WrittenBlock extends ListedBlock {
  /** Its name at the start of its first line, or where it is first a target if it has no line. */
  readonly span: Span;
  /** Every place where its name stands. */
  readonly mentions: readonly Span[];
  /** The names after its arrows. */
  readonly targets: readonly Name[];
}

export interface Name extends Span {
  readonly text: string;
}

export interface Problem {
  readonly kind: "syntax" | "unreachable" | "irreducible";
  readonly severity: "error" | "warning";
  readonly span: Span;
  readonly message: string;
}

interface Entry {
  readonly name: string;
  head?: Span;
  readonly mentions: Span[];
  readonly targets: Name[];
  readonly lines: CodeLine[];
}

const NAME = String.raw`[\p{L}\p{M}\p{N}_$.']+`;
const TOKEN = new RegExp(`${NAME}|->|\\S`, "gu");
const IS_NAME = new RegExp(`^${NAME}$`, "u");

export function readListing(text: string, title: string): ListingFile {
  const reader = new Reader();
  for (const line of text.matchAll(/[^\s][^\r\n]*/g)) {
    if (!reader.isOfLaterVersion) reader.read(line[0].trimEnd(), line.index);
  }
  const listing = reader.finish(title);
  return { listing, problems: reader.problems, names: new Set(reader.entries.keys()) };
}

class Reader {
  readonly problems: Problem[] = [];
  readonly entries = new Map<string, Entry>();
  isOfLaterVersion = false;
  private current: Entry | undefined;

  read(line: string, start: number): void {
    if (line.startsWith("|")) return this.readCode(line, start);
    const content = line.replace(/#.*/s, "").trimEnd();
    const span = { start, end: start + content.length };
    if (content.startsWith("@")) return this.readVersion(content, span);
    const tokens = [...content.matchAll(TOKEN)].map(({ 0: text, index }) => ({
      text,
      start: start + index,
      end: start + index + text.length,
    }));
    if (tokens.length > 0) this.readEdges(tokens);
  }

  private readCode(line: string, start: number): void {
    const span = { start, end: start + line.length };
    const text = line.replace(/^\| ?/, "");
    if (!this.current) return this.error(span, "A line of code must follow the line of its block.");
    this.current.lines.push({ span, fragments: [{ text, start: span.end - text.length }] });
  }

  private readVersion(line: string, span: Span): void {
    const version = /^@version\s+([1-9]\d*)$/.exec(line)?.[1];
    if (!version) return this.error(span, `Expected "@version ${LISTING_VERSION}".`);
    if (this.current) return this.error(span, "The version must come before the first block.");
    this.isOfLaterVersion = Number(version) > LISTING_VERSION;
    if (this.isOfLaterVersion) {
      this.error(
        span,
        `This release reads version ${LISTING_VERSION} of the format. Update Loop Insight to read this file.`,
      );
    }
  }

  /** Names stand at the even places, with an arrow at place 1 and commas at the other odd ones. */
  private readEdges(tokens: readonly Name[]): void {
    for (const [place, token] of tokens.entries()) {
      if (place % 2 === 1) {
        const expected = place === 1 ? "->" : ",";
        if (token.text !== expected) return this.error(token, `Expected "${expected}" or the end of the line.`);
        if (place === tokens.length - 1) return this.error(token, `Expected the name of a block after "${expected}".`);
      } else if (!IS_NAME.test(token.text)) {
        return this.error(token, "Expected the name of a block.");
      } else if (place === 0) {
        this.current = this.mention(token);
        this.current.head ??= token;
      } else {
        this.mention(token);
        this.current?.targets.push(token);
      }
    }
  }

  private mention(name: Name): Entry {
    const entry = this.entries.get(name.text) ?? { name: name.text, mentions: [], targets: [], lines: [] };
    this.entries.set(name.text, entry);
    entry.mentions.push(name);
    return entry;
  }

  private error(span: Span, message: string): void {
    this.problems.push({ kind: "syntax", severity: "error", span, message });
  }

  finish(title: string): FileListing | undefined {
    const spanOf = ({ head, mentions }: Entry): Span => head ?? mentions[0];
    // A block without a line leads nowhere, so it goes last.
    const all = [...this.entries.values()].sort((a, b) => +!a.head - +!b.head || spanOf(a).start - spanOf(b).start);
    if (all.length === 0) return undefined;
    const targetsOf = ({ targets }: Entry): Entry[] => targets.flatMap(({ text }) => this.entries.get(text) ?? []);
    const reached = closureOf([all[0]], targetsOf);
    for (const entry of all.filter((entry) => !reached.has(entry))) {
      const message = `No path leads from the entry, ${all[0].name}, to ${entry.name}. It is left out of the graph.`;
      this.problems.push({ kind: "unreachable", severity: "warning", span: spanOf(entry), message });
    }

    const kept = all.filter((entry) => reached.has(entry));
    const ids = new Map(kept.map((entry, id) => [entry, id]));
    const successorsOf = (entry: Entry): BlockId[] => [...new Set(targetsOf(entry).flatMap((to) => ids.get(to) ?? []))];
    const labels = new Map<BlockId, never>();
    return {
      title,
      graph: graphOf(kept.map(successorsOf)),
      blocks: kept.map((entry) => ({ ...entry, span: spanOf(entry), labels })),
    };
  }
}
