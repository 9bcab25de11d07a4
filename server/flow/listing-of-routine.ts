import ts from "typescript";
import { type BlockId, graphOf } from "../graph/graph";
import { breadthFirstOrderOf } from "../graph/traversal";
import type { Span } from "../syntax/nodes";
import { CodeLines, titleOf } from "./code-lines";
import type { Block, FlowGraph } from "./flow-graph";
import { type EdgeLabel, type ListedBlock, type Listing, spanAround } from "./listing";
import { keywordSpanOf } from "./loops";

/** The routine's graph for people to read: without the blocks that have no code and only pass control on. */
export function listingOf(flow: FlowGraph): Listing {
  const { graph, exit } = flow;
  const codeLines = new CodeLines(flow);
  const lines = flow.blocks.map((block) => codeLines.of(block));
  const landmarks = landmarksOf(flow);
  const isKept = (block: BlockId): boolean =>
    landmarks.has(block) || lines[block].length > 0 || graph.successors[block].length !== 1;
  const places = placesOf(flow);
  const kept = [...flow.blocks.keys()].filter(isKept).sort((a, b) => places[a] - places[b] || a - b);

  const ids = new Map(kept.map((block, id) => [block, id]));
  const idOf = (block: BlockId): BlockId => {
    const passed: BlockId[] = [];
    let id: BlockId | undefined;
    for (; (id = ids.get(block)) === undefined; block = graph.successors[block][0]) passed.push(block);
    for (const empty of passed) ids.set(empty, id);
    return id;
  };

  const successors: BlockId[][] = [];
  const blocks = kept.map((block, id): ListedBlock => {
    const edges = new Map<BlockId, EdgeLabel | undefined>();
    for (const [target, label] of edgesOf(flow.blocks[block], graph.successors[block])) {
      // Two ways to one block need no label, and an exception that goes where the block leads anyway is no news.
      if (!edges.has(idOf(target))) edges.set(idOf(target), label);
      else if (label !== "throws") edges.set(idOf(target), undefined);
    }
    successors.push([...edges.keys()]);
    return {
      name: block === graph.entry ? "entry" : block === exit ? "exit" : `b${id}`,
      lines: lines[block],
      span: spanAround(lines[block].map(({ span }) => span)) ?? landmarks.get(block),
      labels: new Map([...edges].flatMap(([target, label]) => (label ? [[target, label]] : []))),
    };
  });
  return { title: titleOf(flow.routine), graph: graphOf(successors), blocks };
}

/** The blocks that are worth seeing even when empty, each with the text that it stands for. */
function landmarksOf({ graph, exit, routine, sourceLoops }: FlowGraph): Map<BlockId, Span> {
  const start = ts.isSourceFile(routine) ? 0 : routine.getStart();
  const landmarks = new Map([[graph.entry, { start, end: start }]]);
  if (exit !== undefined) landmarks.set(exit, { start: routine.end, end: routine.end });
  for (const { node, header, preheader } of sourceLoops) {
    const keyword = keywordSpanOf(node);
    landmarks.set(header, keyword).set(preheader, { start: keyword.start, end: keyword.start });
  }
  return landmarks;
}

/** A key that sorts blocks in the order in which their code was met. */
function placesOf({ graph, exit, blocks, sourceLoops, dominators }: FlowGraph): number[] {
  const loopStarts = new Map<BlockId, number>();
  for (const { header, preheader, extent } of sourceLoops) {
    loopStarts.set(preheader, extent.first - 0.5).set(header, extent.first - 0.5);
  }
  const places: number[] = [];
  for (const block of breadthFirstOrderOf(graph)) {
    const above = dominators.immediateDominator(block);
    places[block] =
      above === undefined ? -1 : (loopStarts.get(block) ?? blocks[block].steps.at(0)?.index ?? places[above]);
  }
  if (exit !== undefined) places[exit] = Infinity;
  return places;
}

/** The way of an exception comes last. */
function edgesOf({ steps, branch, handler }: Block, targets: readonly BlockId[]): [BlockId, EdgeLabel?][] {
  const isAdvance = steps.at(-1)?.kind === "advance";
  let normal = targets.filter((target) => target !== handler);
  if (isAdvance) normal = targets.slice(-2);
  else if (normal.length === 0 && steps.at(-1)?.kind !== "throw") normal = [...targets];
  const labelOf = (target: BlockId, index: number): EdgeLabel | undefined => {
    if (isAdvance) return index === 0 ? "next" : "done";
    return target === branch?.whenTrue ? "true" : target === branch?.whenFalse ? "false" : undefined;
  };
  const edges = normal.map((target, index): [BlockId, EdgeLabel?] => [target, labelOf(target, index)]);
  return handler === undefined ? edges : [...edges, [handler, "throws"]];
}
