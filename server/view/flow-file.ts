// What an editor shows in a .flow file. All of it is plain data.
import { count } from "../../shared/check";
import { type FileListing, type Problem, readListing } from "../flow/read-listing";
import { blocksIn } from "../graph/control-tree";
import { entriesOf } from "../graph/cycles";
import type { BlockId } from "../graph/graph";
import { splitNodes } from "../graph/node-splitting";
import type { Explanation, TextEdit } from "../report/report";
import type { Span } from "../syntax/nodes";
import { describeBlock } from "./block-hover";
import { type Facts, factsOf, inOrder, listOf } from "./facts";
import { lineAround } from "./lines";
import { editsForSplit } from "./split-edits";

export type { Problem };

export interface Header {
  readonly span: Span;
  readonly depth: number;
}

export interface SplitFix {
  readonly title: string;
  readonly problem: Problem;
  readonly edits: readonly TextEdit[];
}

interface ImproperRegion {
  readonly blocks: readonly BlockId[];
  readonly problem: Problem;
}

/** Splitting can double a region for each of its entries, and nobody would read the result. */
const MAX_COPIES = 200;

const MAX_NAMES = 12;

export class FlowFile {
  readonly problems: readonly Problem[];
  private readonly facts: Facts<FileListing> | undefined;
  private readonly names: ReadonlySet<string>;
  private readonly improperRegions: readonly ImproperRegion[];

  constructor(private readonly text: string) {
    const { listing, problems, names } = readListing(text, "");
    this.facts = listing && factsOf(listing);
    this.names = names;
    this.improperRegions = this.facts ? improperRegionsOf(this.facts) : [];
    this.problems = [...problems, ...this.improperRegions.map(({ problem }) => problem)];
  }

  /** In the order of the text. */
  headers(): Header[] {
    if (!this.facts) return [];
    const { loopNest, listing } = this.facts;
    return loopNest.loops
      .toSorted((a, b) => a.header - b.header)
      .map(({ header, depth }) => ({ span: listing.blocks[header].span, depth }));
  }

  explain(offset: number): Explanation | undefined {
    if (!this.facts) return undefined;
    for (const [block, { mentions }] of this.facts.listing.blocks.entries()) {
      const span = mentions.find(({ start, end }) => start <= offset && offset <= end);
      if (span) return { span, sections: describeBlock(this.facts, block) };
    }
    return undefined;
  }

  /** For the innermost improper region with a block on the line of `offset`. None while the graph is in doubt. */
  fixAt(offset: number): SplitFix | undefined {
    const { facts, text, names } = this;
    if (!facts || this.problems.some(({ severity }) => severity === "error")) return undefined;
    const line = lineAround(text, offset);
    const isOnLine = ({ start }: Span): boolean => line.start <= start && start < line.end;
    const region =
      this.improperRegions.find(({ problem }) => isOnLine(problem.span)) ??
      this.improperRegions.findLast(({ blocks }) => blocks.some((block) => isOnLine(facts.listing.blocks[block].span)));
    const split = region && splitNodes(facts.graph, new Set(region.blocks), MAX_COPIES);
    if (!split) return undefined;
    return {
      title: `Split nodes to make the region reducible (${count(split.graph.size - facts.graph.size, "copy", "copies")})`,
      problem: region.problem,
      edits: editsForSplit(text, facts.listing, names, split),
    };
  }
}

/** Each warning costs a walk over its region, and regions can nest as deep as the graph is large. */
const MAX_REGIONS = 100;

function improperRegionsOf({ graph, listing, cycleNest, nameOf }: Facts<FileListing>): ImproperRegion[] {
  return cycleNest.cycles
    .filter(({ kind }) => kind === "improper")
    .slice(0, MAX_REGIONS)
    .map((region) => {
      const [blocks, entries] = [blocksIn(region), entriesOf(graph, region)].map(inOrder);
      const [all, ways] = [blocks, entries].map((list) => listOf(list.map(nameOf), MAX_NAMES));
      const message =
        `Irreducible region {${all}}: it has several entries (${ways}), so it is no natural loop. ` +
        `A quick fix splits nodes, unless that takes more than ${MAX_COPIES} copies.`;
      return {
        blocks,
        problem: { kind: "irreducible", severity: "warning", span: listing.blocks[entries[0]].span, message },
      };
    });
}
