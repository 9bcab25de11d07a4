import type ts from "typescript";
import type { Run } from "../graph/bit-set";
import { append } from "../graph/collections";
import { type DataFlowSolution, solve } from "../graph/dataflow";
import type { BlockId } from "../graph/graph";
import type { FlowGraph, Step } from "./flow-graph";

export type Write = Extract<Step, { kind: "write" }>;

/** Reaching definitions and liveness. `V` identifies a variable: only the type checker knows the scopes. */
export class Definitions<V> {
  private readonly writes = new Map<V, Write[]>();
  private readonly reads = new Map<V, Step[]>();
  private reaching: Solved<Write | V> | undefined;
  private live: Solved<V> | undefined;

  constructor(
    private readonly flow: FlowGraph,
    private readonly variableOf: (node: ts.Identifier) => V,
  ) {
    for (const step of flow.steps) {
      if (step.block === undefined) continue;
      if (step.kind === "write") append(this.writes, variableOf(step.node), step);
      else if (step.kind === "read") append(this.reads, variableOf(step.node), step);
    }
  }

  /** In the order of the steps. */
  writesOf(variable: V): readonly Write[] {
    return this.writes.get(variable) ?? [];
  }

  readsOf(variable: V): readonly Step[] {
    return this.reads.get(variable) ?? [];
  }

  /** The writes whose value `variable` may have at `step`. "entry" is the value that it had before any of them. */
  reachingAt(variable: V, step: Step): (Write | "entry")[] {
    const writes = this.writesOf(variable);
    const { block } = step;
    if (writes.length === 0 || block === undefined) return ["entry"];
    const local = writes.findLast((write) => write.block === block && write.index < step.index);
    if (local) return [local];
    const { holds } = (this.reaching ??= this.solveReaching());
    return [...writes.filter((write) => holds(block, write)), ...(holds(block, variable) ? ["entry" as const] : [])];
  }

  /** Whether a path from the start of `block` reads `variable` before writing it. Closures are not looked into. */
  isLiveAt(variable: V, block: BlockId): boolean {
    return (this.live ??= this.solveLiveness()).holds(block, variable);
  }

  /** A variable stands for its own value at the entry, and its writes have the numbers after its own. */
  private solveReaching(): Solved<Write | V> {
    const ids = numbered<Write | V>([...this.writes].flatMap(([variable, writes]) => [variable, ...writes]));
    const lastWrites = this.flow.blocks.map(({ steps }) => {
      const last = new Map<V, Write>();
      for (const step of steps) if (step.kind === "write") last.set(this.variableOf(step.node), step);
      return last;
    });
    const { entry } = this.flow.graph;
    const solution = solve(this.flow.graph, {
      direction: "forward",
      facts: ids.size,
      gen: (block) => idsOf(ids, block === entry ? this.writes.keys() : lastWrites[block].values()),
      kill: (block) => [...lastWrites[block].keys()].flatMap((v) => runFrom(ids.get(v), 1 + this.writesOf(v).length)),
    });
    return solved(solution, ids);
  }

  private solveLiveness(): Solved<V> {
    const ids = numbered(this.writes.keys());
    const uses = this.flow.blocks.map(({ steps }) => {
      const [readFirst, written] = [new Set<V>(), new Set<V>()];
      for (const step of steps) {
        if (step.kind === "write") written.add(this.variableOf(step.node));
        else if (step.kind === "read" && !written.has(this.variableOf(step.node)))
          readFirst.add(this.variableOf(step.node));
      }
      return { readFirst, written };
    });
    const solution = solve(this.flow.graph, {
      direction: "backward",
      facts: ids.size,
      gen: (block) => idsOf(ids, uses[block].readFirst),
      kill: (block) => [...uses[block].written].flatMap((v) => runFrom(ids.get(v), 1)),
    });
    return solved(solution, ids);
  }
}

interface Solved<Fact> {
  /** At the start of the block. */
  readonly holds: (block: BlockId, fact: Fact) => boolean;
}

function solved<Fact>(solution: DataFlowSolution, ids: ReadonlyMap<Fact, number>): Solved<Fact> {
  return {
    holds: (block, fact) => {
      const id = ids.get(fact);
      return id !== undefined && solution.holdsAtStart(block, id);
    },
  };
}

function runFrom(first: number | undefined, length: number): Run[] {
  return first === undefined ? [] : [[first, first + length]];
}

function numbered<T>(items: Iterable<T>): Map<T, number> {
  return new Map([...items].map((item, id) => [item, id]));
}

function idsOf<T>(ids: ReadonlyMap<T, number>, items: Iterable<T>): number[] {
  return [...items].flatMap((item) => ids.get(item) ?? []);
}
