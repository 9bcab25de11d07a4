// What `graph --format json` prints. Scripts read it, so fields may be added but never changed.
import { textOf } from "../flow/listing";
import { componentsOf } from "../graph/components";
import { blocksIn, type ControlTree, isRegion, subtreesOf } from "../graph/control-tree";
import { type Cycle, type CycleNest, entriesOf } from "../graph/cycles";
import type { DominatorTree } from "../graph/dominators";
import { extendedBlocksOf } from "../graph/extended-blocks";
import type { BlockId } from "../graph/graph";
import { intervalTreeOf } from "../graph/intervals";
import { limitNodesOf } from "../graph/reducibility";
import { structureOf } from "../graph/structure";
import { breadthFirstOrderOf } from "../graph/traversal";
import { NoGraphError } from "./diagram";
import { type Facts, inOrder } from "./facts";

/** Each cycle lists the blocks of those inside it, so the output grows with the square of their depth. */
const MAX_DEPTH = 500;

export function jsonOf(facts: Facts): string {
  requireBearableDepth(facts.cycleNest);
  const { listing, graph, depthFirst, dominators, postdominators, loopNest, cycleNest, nameOf } = facts;
  const namesOf = (blocks: Iterable<BlockId>): string[] => inOrder(blocks).map(nameOf);
  const nameOrNull = (block: BlockId | undefined): string | null => (block === undefined ? null : nameOf(block));
  const parentsIn = (tree: DominatorTree): Record<string, string> =>
    Object.fromEntries(
      listing.blocks.flatMap(({ name }, block) => {
        const parent = tree.immediateDominator(block);
        return parent === undefined ? [] : [[name, nameOf(parent)]];
      }),
    );

  const json = {
    title: listing.title,
    entry: nameOf(graph.entry),
    blocks: listing.blocks.map(({ name, lines }) => ({ name, code: lines.map(textOf) })),
    edges: graph.successors.flatMap((targets, from) =>
      targets.map((to) => ({
        from: nameOf(from),
        to: nameOf(to),
        class: depthFirst.classOf(from, to),
        back: dominators.dominates(to, from),
        label: listing.blocks[from].labels.get(to) ?? null,
      })),
    ),
    preorder: depthFirst.preorder.map(nameOf),
    postorder: depthFirst.postorder.map(nameOf),
    breadthFirstOrder: breadthFirstOrderOf(graph).map(nameOf),
    idom: parentsIn(dominators),
    ipdom: parentsIn(postdominators),
    loops: loopNest.loops.map((loop) => ({
      header: nameOf(loop.header),
      blocks: namesOf(loop.blocks),
      depth: loop.depth,
      parent: nameOrNull(loop.parent?.header),
      preheader: nameOrNull(loop.preheader),
      latches: namesOf(loop.latches),
      exits: loop.exits.map(({ from, to }) => ({ from: nameOf(from), to: nameOf(to) })),
    })),
    reducible: limitNodesOf(graph).length === 1,
    improperRegions: cycleNest.cycles
      .filter(({ kind }) => kind === "improper")
      .map((region) => ({ blocks: namesOf(blocksIn(region)), entries: namesOf(entriesOf(graph, region)) })),
    components: componentsOf(graph).all.map(namesOf),
    extendedBlocks: extendedBlocksOf(graph).map((blocks) => blocks.map(nameOf)),
    structure: regionsOf(structureOf(graph, dominators, cycleNest), nameOf),
    intervals: regionsOf(intervalTreeOf(graph, cycleNest), nameOf),
  };
  return `${JSON.stringify(json, null, 2)}\n`;
}

function requireBearableDepth({ cycles }: CycleNest): void {
  const depths = new Map<Cycle | undefined, number>();
  for (const cycle of cycles) {
    const depth = (depths.get(cycle.parent) ?? 0) + 1;
    if (depth > MAX_DEPTH)
      throw new NoGraphError(`Its loops nest more than ${MAX_DEPTH} deep, which is the limit for json.`);
    depths.set(cycle, depth);
  }
}

/** A flat list, the root first, since readers of JSON limit its depth. A part is a block's name or a region's index. */
function regionsOf(root: ControlTree, nameOf: Facts["nameOf"]): object[] {
  const regions = subtreesOf(root).filter((tree) => isRegion(tree));
  const indices = new Map(regions.map((region, index) => [region, index]));
  return regions.map(({ kind, parts }) => ({
    kind,
    parts: parts.map((part) => (isRegion(part) ? indices.get(part) : nameOf(part))),
  }));
}
