import type { DominatorTree } from "../graph/dominators";
import type { BlockId } from "../graph/graph";
import type { Phrase, PhrasePart, Section } from "../report/report";
import { type Facts, inOrder, listOf } from "./facts";

const MAX_NAMES = 20;

export function describeBlock(facts: Facts, block: BlockId): Section[] {
  const { dominators, postdominators, loopNest } = facts;
  const above = ancestorsIn(dominators, block);
  const loop = loopNest.loopHeadedBy(block);
  const lists = {
    "Immediate dominator": above.slice(0, 1),
    "Dominators, nearest first": [block, ...above],
    "Immediate postdominator": ancestorsIn(postdominators, block).slice(0, 1),
    "Blocks of the loop": inOrder(loop?.blocks ?? []),
    "Back edges from": inOrder(loop?.latches ?? []),
    "Exits to": inOrder(new Set(loop?.exits.map(({ to }) => to))),
  };
  const items = Object.entries(lists)
    .filter(([, blocks]) => blocks.length > 0)
    .map(([label, blocks]) => [`${label}: `, namesOf(facts, blocks)]);
  return [
    { kind: "paragraph", phrase: [namesOf(facts, [block]), ...roleOf(facts, block)] },
    { kind: "list", items },
  ];
}

function roleOf(facts: Facts, block: BlockId): Phrase {
  const loop = facts.loopNest.innermostLoop(block);
  if (loop?.header === block) return [` is the header of a loop at depth ${loop.depth}.`];
  if (facts.cycleNest.innermostCycle(block)?.kind === "improper") return [" is in an irreducible region."];
  if (loop) return [" is in the loop of ", namesOf(facts, [loop.header]), `, at depth ${loop.depth}.`];
  return [block === facts.graph.entry ? " is the entry." : " is in no loop."];
}

function namesOf({ nameOf }: Facts, blocks: readonly BlockId[]): PhrasePart {
  return { kind: "code", text: listOf(blocks.map(nameOf), MAX_NAMES) };
}

function ancestorsIn(tree: DominatorTree, block: BlockId): BlockId[] {
  const ancestors: BlockId[] = [];
  for (let above = tree.immediateDominator(block); above !== undefined; above = tree.immediateDominator(above)) {
    ancestors.push(above);
  }
  return ancestors;
}
