import type { BlockId, Graph } from "./graph";

/** A working copy of a graph, for the analyses that collapse nodes. A node goes by the block that it started as. */
export class ShrinkingGraph {
  readonly successors: readonly Set<BlockId>[];
  readonly predecessors: readonly Set<BlockId>[];

  constructor(graph: Graph) {
    this.successors = graph.successors.map((targets) => new Set(targets));
    this.predecessors = graph.predecessors.map((sources) => new Set(sources));
  }

  /** Gives the edges of `node` to `into`. An edge from `into` to `node` is gone; one the other way is a self-loop. */
  fold(node: BlockId, into: BlockId): void {
    this.removeEdge(into, node);
    for (const target of this.successors[node]) {
      this.removeEdge(node, target);
      this.addEdge(into, target === node ? into : target);
    }
    for (const source of this.predecessors[node]) {
      this.removeEdge(source, node);
      this.addEdge(source, into);
    }
  }

  removeEdge(from: BlockId, to: BlockId): void {
    this.successors[from].delete(to);
    this.predecessors[to].delete(from);
  }

  private addEdge(from: BlockId, to: BlockId): void {
    this.successors[from].add(to);
    this.predecessors[to].add(from);
  }
}
