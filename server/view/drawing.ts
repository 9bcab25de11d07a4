// Every way of showing a graph. Parsing and layout can take long, so the front ends come here through drawing-thread.ts.
import * as trees from "./tree-diagrams";
import type { Picture, View } from "../../shared/flow-view";
import { printListing } from "../flow/listing";
import type { BlockId } from "../graph/graph";
import type { Span } from "../syntax/nodes";
import { idOf } from "./block-boxes";
import { type Diagram, NoGraphError } from "./diagram";
import { dotOf } from "./dot";
import type { Facts } from "./facts";
import { componentsDiagramOf, depthFirstDiagramOf, extendedBlocksDiagramOf, flowDiagramOf } from "./flow-diagrams";
import { jsonOf } from "./json";
import { layoutOf } from "./layout";
import { outlineLayoutOf } from "./outline-layout";
import { type Origin, type Subject, subjectOf } from "./subject";
import { svgOf } from "./svg";

export type Format = "flow" | "dot" | "svg" | "json";

export interface PlacedPicture extends Picture {
  /** The code of the picture's elements, by their ids. */
  readonly spans: Readonly<Record<string, Span>>;
}

const DIAGRAMS: Record<View, (subject: Subject) => Diagram> = {
  flow: flowDiagramOf,
  "extended-blocks": extendedBlocksDiagramOf,
  components: componentsDiagramOf,
  "depth-first": depthFirstDiagramOf,
  dominators: trees.dominatorDiagramOf,
  postdominators: trees.postdominatorDiagramOf,
  loops: trees.loopDiagramOf,
  structure: trees.structureDiagramOf,
  intervals: trees.intervalDiagramOf,
};

/** Past these a picture tells nobody anything. */
const LIMITS = { boxes: 1000, arrows: 1500, groups: 200 } as const;

export async function pictureOf(origin: Origin, view: View, selected?: string): Promise<PlacedPicture> {
  const subject = subjectOf(origin);
  const { title, blocks } = subject.facts.listing;
  const focus = [...blocks.keys()].find((block) => idOf(block) === selected) ?? subject.focus;
  const diagram = DIAGRAMS[view]({ ...subject, focus });
  const current =
    diagram.boxes.find(({ id }) => id === selected) ??
    diagram.boxes.find(({ blocks }) => focus !== undefined && blocks.includes(focus));
  return {
    title,
    notes: diagram.notes,
    svg: await draw(title, diagram, false),
    current: current?.id,
    spans: Object.fromEntries(diagram.boxes.flatMap(({ id, span }) => (span ? [[id, span]] : []))),
  };
}

export async function printedFormOf(origin: Origin, format: Format, view: View): Promise<string> {
  const subject = subjectOf(origin);
  const { facts } = subject;
  switch (format) {
    case "flow":
      return printListing(facts.listing, (block) => remarksOn(facts, block));
    case "json":
      return jsonOf(facts);
    case "dot":
      return dotOf(DIAGRAMS[view]({ ...subject, isWhole: true }));
    case "svg":
      return `${await draw(facts.listing.title, DIAGRAMS[view](subject), true)}\n`;
  }
}

async function draw(title: string, diagram: Diagram, isStandalone: boolean): Promise<string> {
  for (const [part, limit] of Object.entries(LIMITS) as [keyof typeof LIMITS, number][]) {
    const { length } = diagram[part];
    if (length <= limit) continue;
    const alternative = "The flow listing, and the formats dot and json of the graph command, have room for it.";
    throw new NoGraphError(`This picture would have ${length} ${part}, and the limit is ${limit}. ${alternative}`);
  }
  const layout = diagram.shape === "outline" ? outlineLayoutOf(diagram) : await layoutOf(diagram);
  return svgOf(title, diagram, layout, isStandalone);
}

function remarksOn({ graph, loopNest }: Facts, block: BlockId): string[] {
  const headed = loopNest.loopHeadedBy(block);
  if (headed) return [`header, depth ${headed.depth}`];
  return loopNest.loopHeadedBy(graph.successors[block][0])?.preheader === block ? ["preheader"] : [];
}
