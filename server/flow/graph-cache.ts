import type { CallbackLoop } from "../syntax/callbacks";
import { nodeCache } from "../syntax/node-cache";
import type { Routine } from "../syntax/routines";
import { buildFlowGraph } from "./build";
import type { FlowGraph } from "./flow-graph";

/** About 10 MB, since a step takes some 400 bytes in the graphs of the compiler's own code. */
const MAX_STEPS = 25_000;

interface Kept {
  readonly flow: FlowGraph;
  /** Each callback that might have been a loop, and whether it was taken for one. */
  readonly callbacks: readonly (readonly [CallbackLoop, boolean])[];
}

/** A graph goes with its node, so an edit leaves none behind. */
const kept = nodeCache<Kept>();

/** Keeps the latest flow graphs, with their dominators and loops, for as long as their routines are not edited. */
export class GraphCache {
  built = 0;
  /** Oldest first. */
  private readonly queue = new Set<{ readonly routine: WeakRef<Routine>; readonly steps: number }>();
  private steps = 0;

  of(routine: Routine, isLoop: (loop: CallbackLoop) => boolean): FlowGraph {
    const earlier = kept.get(routine);
    if (earlier?.callbacks.every(([loop, wasLoop]) => isLoop(loop) === wasLoop)) return earlier.flow;

    const callbacks: [CallbackLoop, boolean][] = [];
    const flow = buildFlowGraph(routine, (loop) => {
      const answer = isLoop(loop);
      callbacks.push([loop, answer]);
      return answer;
    });
    this.built++;
    kept.set(routine, { flow, callbacks });
    this.admit(routine, flow.steps.length);
    return flow;
  }

  private admit(routine: Routine, steps: number): void {
    this.queue.add({ routine: new WeakRef(routine), steps });
    this.steps += steps;
    for (const oldest of this.queue) {
      if (this.steps <= MAX_STEPS) return;
      const node = oldest.routine.deref();
      if (node) kept.delete(node);
      this.queue.delete(oldest);
      this.steps -= oldest.steps;
    }
  }
}
