import { count } from "../../shared/check";
import { spanAround } from "../flow/listing";
import { type ControlTree, isRegion, type Region, type RegionKind, subtreesOf } from "../graph/control-tree";
import type { DominatorTree } from "../graph/dominators";
import type { BlockId } from "../graph/graph";
import { intervalTreeOf } from "../graph/intervals";
import type { NaturalLoop } from "../graph/loops";
import { structureOf } from "../graph/structure";
import { depthFirstTreeOf } from "../graph/traversal";
import { boxOf, BRIEF, clipped, idOf } from "./block-boxes";
import type { Arrow, Box, Diagram, Hue } from "./diagram";
import { listOf } from "./facts";
import type { Subject } from "./subject";

export function dominatorDiagramOf(subject: Subject): Diagram {
  const note = "Every path from the entry to a block passes its ancestors in this tree.";
  return dominanceDiagramOf(subject, subject.facts.dominators, note);
}

export function postdominatorDiagramOf(subject: Subject): Diagram {
  const note = "Every path from a block to the end passes its ancestors in this tree.";
  return dominanceDiagramOf(subject, subject.facts.postdominators, note);
}

function dominanceDiagramOf({ facts, invariants }: Subject, tree: DominatorTree, note: string): Diagram {
  const { size, successors } = facts.graph;
  const children = successors.map((_, block) => tree.children(block));
  const roots = [...successors.keys()].filter((block) => tree.immediateDominator(block) === undefined);
  const blocks = depthFirstTreeOf({ size: size + 1, entry: size, successors: [...children, roots] }).preorder.slice(1);
  return {
    shape: "outline",
    boxes: blocks.map((block) => boxOf(facts, invariants, block, BRIEF)),
    arrows: blocks.flatMap((block) => tree.children(block).map((child) => arrowOf(idOf(block), idOf(child)))),
    groups: [],
    notes: [note],
  };
}

export function loopDiagramOf(subject: Subject): Diagram {
  const { facts, invariants } = subject;
  const { graph, listing, loopNest, nameOf } = facts;
  const members = new Map<NaturalLoop | undefined, BlockId[]>([undefined, ...loopNest.loops].map((loop) => [loop, []]));
  for (const block of graph.successors.keys()) members.get(loopNest.innermostLoop(block))?.push(block);

  const boxes = [...members].map(([loop, blocks]): Box => {
    const own = [{ text: `blocks: ${listOf(blocks.map(nameOf).map(clipped), 4)}`, style: "aside" as const }];
    if (!loop)
      return { id: "root", kind: "region", name: clipped(listing.title), lines: [own], span: undefined, blocks };
    const header = boxOf(facts, invariants, loop.header, BRIEF);
    return { ...header, kind: "region", badge: `depth ${loop.depth}`, lines: [...header.lines, own], blocks };
  });
  const { loops } = loopNest;
  return {
    shape: "outline",
    boxes,
    arrows: loops.map(({ parent, header }) => arrowOf(parent ? idOf(parent.header) : "root", idOf(header))),
    groups: [],
    notes: [
      `${count(loops.length, "natural loop")}, nested as in the code. A block is listed under its innermost loop.`,
    ],
  };
}

export function structureDiagramOf(subject: Subject): Diagram {
  const { graph, dominators, cycleNest } = subject.facts;
  const note = "Structural analysis: one region for each construct.";
  return controlDiagramOf(subject, structureOf(graph, dominators, cycleNest), note);
}

export function intervalDiagramOf(subject: Subject): Diagram {
  const { graph, cycleNest } = subject.facts;
  const note = "Interval analysis: loops, irreducible cycles, and the acyclic regions between them.";
  return controlDiagramOf(subject, intervalTreeOf(graph, cycleNest), note);
}

const REGIONS: Record<RegionKind, { label: string; meaning: string }> = {
  sequence: { label: "sequence", meaning: "Its parts run one after another." },
  "if-then": { label: "if-then", meaning: "A test, and a part that it may skip." },
  "if-else": { label: "if-else", meaning: "A test, and two parts of which one runs." },
  switch: { label: "switch", meaning: "A test, and several parts of which one runs." },
  proper: { label: "other branches", meaning: "A proper region: branches without a cycle that fit no simpler shape." },
  acyclic: { label: "acyclic region", meaning: "Its parts form no cycle among themselves." },
  "self-loop": { label: "self-loop", meaning: "One part that leads back to itself." },
  while: { label: "while loop", meaning: "A test, and a body that leads back to it." },
  "natural-loop": { label: "natural loop", meaning: "A cycle that is entered only at its header." },
  improper: { label: "irreducible", meaning: "An improper region: a cycle with several entries." },
};

const LOOP_KINDS: readonly RegionKind[] = ["self-loop", "while", "natural-loop"];

function controlDiagramOf(subject: Subject, root: ControlTree, note: string): Diagram {
  const { facts, invariants } = subject;
  const trees = subtreesOf(root);
  const places = new Map(trees.map((tree, place) => [tree, place]));
  const idOfTree = (tree: ControlTree): string => (isRegion(tree) ? `region-${places.get(tree)}` : idOf(tree));

  const boxes = new Map<ControlTree, Box>();
  const firstBlocks = new Map<ControlTree, BlockId>();
  for (const tree of trees.toReversed()) {
    const first = isRegion(tree) ? (firstBlocks.get(tree.parts[0]) ?? facts.graph.entry) : tree;
    firstBlocks.set(tree, first);
    if (isRegion(tree)) {
      const span = spanAround(tree.parts.map((part) => boxes.get(part)?.span));
      const hue = hueOf(tree, facts.loopNest.depthOf(first));
      boxes.set(tree, {
        id: idOfTree(tree),
        kind: "region",
        name: "",
        badge: REGIONS[tree.kind].label,
        tooltip: [REGIONS[tree.kind].meaning],
        hue,
        lines: [],
        span,
        blocks: [],
      });
    } else {
      boxes.set(tree, boxOf(facts, invariants, tree, BRIEF));
    }
  }
  return {
    shape: "outline",
    boxes: [...boxes.values()].reverse(),
    arrows: trees.flatMap((tree) =>
      (isRegion(tree) ? tree.parts : []).map((to) => arrowOf(idOfTree(tree), idOfTree(to))),
    ),
    groups: [],
    notes: [note],
  };
}

function hueOf({ kind }: Region, depth: number): Hue | undefined {
  return kind === "improper" ? kind : LOOP_KINDS.includes(kind) ? depth - 1 : undefined;
}

function arrowOf(from: string, to: string): Arrow {
  return { from, to, kind: "plain" };
}
