import { type ControlTree, isRegion } from "./control-tree";
import type { Cycle, CycleNest } from "./cycles";
import type { BlockId, Graph } from "./graph";

/** Interval analysis: the control tree of natural loops, improper regions and the acyclic regions between them. */
export function intervalTreeOf(graph: Graph, nest: CycleNest): ControlTree {
  const collapsed = new Map<BlockId | Cycle, ControlTree>();

  /** A block joins the acyclic region that holds all its predecessors, or else starts one. A header does neither. */
  const gather = (parts: Cycle["parts"], header?: BlockId): ControlTree[] => {
    const groupOf = new Map<BlockId, ControlTree[]>();
    const groups: ControlTree[][] = [];
    for (const part of parts) {
      if (isRegion(part) || part === header) {
        groups.push([collapsed.get(part) ?? part]);
        continue;
      }
      const [first, ...others] = graph.predecessors[part].map((source) => groupOf.get(source));
      const group = first && others.every((other) => other === first) ? first : [];
      if (group.push(part) === 1) groups.push(group);
      groupOf.set(part, group);
    }
    return groups.map(acyclicRegionOf);
  };

  for (const cycle of nest.cycles.toReversed()) {
    const { kind, head, parts } = cycle;
    collapsed.set(cycle, { kind, parts: gather(parts, kind === "natural-loop" ? head : undefined) });
  }
  return acyclicRegionOf(gather(nest.parts));
}

function acyclicRegionOf(parts: readonly ControlTree[]): ControlTree {
  return parts.length === 1 ? parts[0] : { kind: "acyclic", parts };
}
