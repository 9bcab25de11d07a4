// The diagrams that show the graph's own edges. They differ in what is shaded, and in how edges are marked.
import { count } from "../../shared/check";
import { componentsOf } from "../graph/components";
import type { Cycle } from "../graph/cycles";
import { extendedBlocksOf } from "../graph/extended-blocks";
import type { BlockId, Edge } from "../graph/graph";
import type { NaturalLoop } from "../graph/loops";
import { limitNodesOf } from "../graph/reducibility";
import { breadthFirstOrderOf, closureOf } from "../graph/traversal";
import { boxOf, BRIEF, clipped, FULL, idOf } from "./block-boxes";
import type { Arrow, Box, Diagram, Group } from "./diagram";
import { type Facts, inOrder, listOf } from "./facts";
import { type Fold, foldsAround, MAX_UNFOLDED_BLOCKS } from "./folding";
import type { Subject } from "./subject";

/** What one of these diagrams adds to the bare graph. */
interface Reading {
  readonly groups: readonly Group[];
  readonly notes: readonly string[];
  groupOf(block: BlockId): Group | undefined;
  boxOf?(block: BlockId): Box;
  markOf?(edge: Edge): Mark;
}

type Mark = Pick<Arrow, "kind" | "label" | "hue">;

const MAX_NAMES_IN_A_NOTE = 40;

export function flowDiagramOf(subject: Subject): Diagram {
  const { graph, cycleNest, loopNest } = subject.facts;
  const groups = new Map<Cycle | undefined, Group>();
  for (const cycle of cycleNest.cycles) {
    const depth = loopNest.depthOf(cycle.head);
    const look = cycle.kind === "improper" ? IMPROPER : { label: `depth ${depth}`, hue: depth - 1 };
    groups.set(cycle, { ...look, id: `group-${groups.size}`, parent: groups.get(cycle.parent) });
  }
  const left = limitNodesOf(graph).length;
  const reducibility = left === 1 ? "reducible" : `irreducible: T1 and T2 leave ${left} nodes`;
  return diagramOf(subject, {
    groups: [...groups.values()],
    groupOf: (block) => groups.get(cycleNest.innermostCycle(block)),
    notes: [`${count(graph.size, "block")}, ${count(loopNest.loops.length, "loop")}, ${reducibility}.`],
  });
}

const IMPROPER = { label: "irreducible", hue: "improper" } as const;

export function extendedBlocksDiagramOf(subject: Subject): Diagram {
  const trees = extendedBlocksOf(subject.facts.graph);
  const note = `${count(trees.length, "extended basic block")}: trees in which only the root may be a join.`;
  return diagramOf(subject, { ...shading(subject, trees, "tree from"), notes: [note] });
}

export function componentsDiagramOf(subject: Subject): Diagram {
  const { graph } = subject.facts;
  const { all } = componentsOf(graph);
  const cyclic = all.filter(([first, ...others]) => others.length > 0 || graph.successors[first].includes(first));
  const note = `${count(all.length, "strongly connected component")}, ${cyclic.length} with a cycle.`;
  return diagramOf(subject, { ...shading(subject, cyclic, "cycles through"), notes: [note] });
}

function shading(
  { facts }: Subject,
  sets: readonly (readonly BlockId[])[],
  caption: string,
): Pick<Reading, "groups" | "groupOf"> {
  const groups = sets.map(([first], hue) => ({
    id: `group-${hue}`,
    label: `${caption} ${clipped(facts.nameOf(first))}`,
    hue,
  }));
  const byBlock = new Map(sets.flatMap((blocks, index) => blocks.map((block) => [block, groups[index]])));
  return { groups, groupOf: (block) => byBlock.get(block) };
}

export function depthFirstDiagramOf(subject: Subject): Diagram {
  const { facts, invariants } = subject;
  const { graph, depthFirst, nameOf } = facts;
  const orders = {
    Preorder: depthFirst.preorder,
    Postorder: depthFirst.postorder,
    "Breadth-first": breadthFirstOrderOf(graph),
  };
  return diagramOf(subject, {
    groups: [],
    groupOf: () => undefined,
    notes: [
      "“pre” numbers the blocks as the search enters them, and “post” as it leaves them.",
      ...Object.entries(orders).map(([name, order]) => `${name}: ${listOf(order.map(nameOf), MAX_NAMES_IN_A_NOTE)}.`),
    ],
    boxOf: (block) => ({
      ...boxOf(facts, invariants, block, BRIEF),
      kind: "block",
      hue: undefined,
      badge: `pre ${depthFirst.preorderNumber(block) + 1} · post ${depthFirst.postorderNumber(block) + 1}`,
    }),
    markOf({ from, to }) {
      const kind = depthFirst.classOf(from, to);
      return kind === "tree" ? { kind: "plain" } : { kind, label: kind };
    },
  });
}

function diagramOf(subject: Subject, reading: Reading): Diagram {
  const { facts, invariants, focus, isWhole } = subject;
  const { graph, depthFirst } = facts;
  const folds = isWhole ? [] : foldsAround(facts, focus ?? graph.entry);
  const foldOf = new Map(folds.flatMap((fold) => fold.map((block) => [block, fold])));
  const leaderOf = (block: BlockId): BlockId => leaderOfFold(foldOf.get(block) ?? [block]);

  const boxes = [...graph.successors.keys()]
    .filter((block) => leaderOf(block) === block)
    .map((block): Box => {
      const fold = foldOf.get(block);
      if (fold) return { ...boxOfFold(subject, fold), group: groupAround(fold, reading) };
      return { ...(reading.boxOf?.(block) ?? boxOf(facts, invariants, block, FULL)), group: reading.groupOf(block) };
    });

  const arrows = new Map<string, Arrow>();
  const add = ({ from, to }: Edge, arrow: Omit<Arrow, "from" | "to">): void => {
    const ends = { from: idOf(leaderOf(from)), to: idOf(leaderOf(to)) };
    const key = `${ends.from} ${ends.to}`;
    if (!arrows.has(key) && !(ends.from === ends.to && foldOf.has(from))) arrows.set(key, { ...ends, ...arrow });
  };
  graph.successors.forEach((targets, from) => {
    for (const to of targets) {
      const mark = reading.markOf?.({ from, to }) ?? markOf(subject, { from, to });
      const isUpward = depthFirst.classOf(from, to) === "retreating";
      add({ from, to }, { ...mark, isUpward, ...(foldOf.has(from) && { label: undefined }) });
    }
  });
  const openLoops = facts.loopNest.loops.filter(({ header }) => !foldOf.has(header));
  if (!reading.markOf && boxes.length <= MAX_UNFOLDED_BLOCKS) {
    for (const edge of edgesPastLoops(facts, openLoops)) add(edge, { kind: "order" });
  }

  const used = new Set<Group>();
  for (const box of boxes) for (let { group } = box; group && !used.has(group); group = group.parent) used.add(group);
  const foldNote = "The blocks far from the cursor are folded. Click a fold to go there.";
  return {
    shape: "graph",
    boxes,
    arrows: [...arrows.values()],
    groups: reading.groups.filter((group) => used.has(group)),
    notes: [...reading.notes, ...(folds.length > 0 ? [foldNote] : [])],
  };
}

function markOf({ facts: { listing, loopNest, depthFirst } }: Subject, { from, to }: Edge): Mark {
  const label = listing.blocks[from].labels.get(to);
  const [inner, headed] = [loopNest.innermostLoop(from), loopNest.loopHeadedBy(to)];
  if (label === "throws") return { kind: "throws", label };
  if (headed && loopNest.contains(headed, from)) {
    return { kind: inner === headed ? "back" : "back exit", label, hue: headed.depth - 1 };
  }
  if (inner && !loopNest.contains(inner, to)) return { kind: "exit", label };
  return depthFirst.classOf(from, to) === "retreating"
    ? { kind: "retreating", label, hue: "improper" }
    : { kind: "plain", label };
}

/** What follows a loop in the text belongs under it, not beside it, so that the picture reads like the text. */
function edgesPastLoops({ graph, loopNest, depthFirst }: Facts, loops: readonly NaturalLoop[]): Edge[] {
  const isDownward = (from: BlockId, to: BlockId): boolean => depthFirst.classOf(from, to) !== "retreating";
  return loops.flatMap((loop) => {
    const last = loop.blocks.reduce((a, b) => Math.max(a, b));
    const [next] = inOrder(loop.exits.flatMap(({ from, to }) => (to > last && isDownward(from, to) ? to : [])));
    const isLowest = (from: BlockId): boolean =>
      !graph.successors[from].some((to) => isDownward(from, to) && loopNest.contains(loop, to));
    return next === undefined ? [] : loop.blocks.filter(isLowest).map((from) => ({ from, to: next }));
  });
}

/** The block that a click on the fold goes to. From the middle, a few clicks reach any block. */
function leaderOfFold(fold: Fold): BlockId {
  return fold[fold.length >> 1];
}

function boxOfFold({ facts: { listing, loopNest, nameOf } }: Subject, fold: Fold): Box {
  const loops = fold.filter((block) => loopNest.loopHeadedBy(block)).length;
  const text = count(fold.length, "block") + (loops > 0 ? `, ${count(loops, "loop")}` : "");
  return {
    id: idOf(leaderOfFold(fold)),
    kind: "folded",
    name: `${clipped(nameOf(fold[0]))} … ${clipped(nameOf(fold[fold.length - 1]))}`,
    lines: [[{ text, style: "aside" }]],
    span: listing.blocks[leaderOfFold(fold)].span,
    blocks: fold,
  };
}

/** The innermost group that holds all of `fold`. */
function groupAround(fold: Fold, reading: Reading): Group | undefined {
  const chain: Group[] = [];
  for (let group = reading.groupOf(fold[0]); group; group = group.parent) chain.push(group);
  const places = new Map<Group | undefined, number>([...chain, undefined].map((group, place) => [group, place]));
  const outwards = (group: Group | undefined): (Group | undefined)[] => (places.has(group) ? [] : [group?.parent]);
  const reached = [...closureOf(fold.map(reading.groupOf), outwards)];
  return chain.at(reached.reduce((outermost, group) => Math.max(outermost, places.get(group) ?? 0), 0));
}
