import type { BlockId, Graph } from "./graph";
import { ShrinkingGraph } from "./shrinking-graph";
import { depthFirstTreeOf } from "./traversal";

/**
 * The nodes that are left when T1 has removed every self-loop, and T2 has folded every node into its only predecessor.
 * The graph is reducible when that is the entry alone. The order of the steps does not change the result.
 */
export function limitNodesOf(graph: Graph): BlockId[] {
  const shrinking = new ShrinkingGraph(graph);
  const left = new Set(graph.successors.keys());
  const pending = [...depthFirstTreeOf(graph).postorder];
  for (let node; (node = pending.pop()) !== undefined;) {
    shrinking.removeEdge(node, node);
    if (node === graph.entry || shrinking.predecessors[node].size !== 1) continue;
    const [predecessor] = shrinking.predecessors[node];
    for (const target of shrinking.successors[node]) pending.push(target);
    shrinking.fold(node, predecessor);
    left.delete(node);
  }
  return [...left];
}
