import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { View } from "../../shared/flow-view";
import { NoGraphError } from "./diagram";
import type { Format, PlacedPicture } from "./drawing";
import type { Origin } from "./subject";

export interface Order {
  readonly origin: Origin;
  readonly view: View;
  readonly format?: Format;
  readonly selected?: string;
}

export type Reply = { readonly result: PlacedPicture | string } | { readonly refusal: string };

/** Graphviz cannot be interrupted, and some small but dense graphs keep it busy for hours. */
const PATIENCE_SECONDS = 30;

/** The thread holds a compiler and Graphviz, which is too much memory to keep for a view that nobody looks at. */
const LINGER_MS = 60_000;

/** Draws in a thread of its own, which runs only while it is needed. What cannot be shown is a `NoGraphError`. */
export class DrawingThread {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private lingering: NodeJS.Timeout | undefined;

  constructor(
    private readonly script = join(__dirname, "drawing.js"),
    private readonly patienceSeconds = PATIENCE_SECONDS,
  ) {}

  /** When `signal` aborts, a picture that is still waiting for its turn is dropped. */
  picture(origin: Origin, view: View, selected?: string, signal?: AbortSignal): Promise<PlacedPicture> {
    return this.enqueue({ origin, view, selected }, signal) as Promise<PlacedPicture>;
  }

  print(origin: Origin, format: Format, view: View = "flow"): Promise<string> {
    return this.enqueue({ origin, view, format }) as Promise<string>;
  }

  stop(): void {
    clearTimeout(this.lingering);
    void this.worker?.terminate();
    this.worker = undefined;
  }

  private enqueue(order: Order, signal?: AbortSignal): Promise<unknown> {
    const result = this.queue.then(() => (signal?.throwIfAborted(), this.run(order)));
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async run(order: Order): Promise<unknown> {
    clearTimeout(this.lingering);
    const worker = (this.worker ??= new Worker(this.script));
    const deadline = AbortSignal.timeout(this.patienceSeconds * 1000);
    worker.postMessage(order);
    const [reply] = (await once(worker, "message", { signal: deadline }).catch((error: unknown) => {
      this.stop();
      if (!deadline.aborted) throw error;
      throw new NoGraphError(`This graph is too tangled to draw in ${this.patienceSeconds} seconds.`);
    })) as [Reply];
    this.lingering = setTimeout(() => this.stop(), LINGER_MS).unref();
    if ("refusal" in reply) throw new NoGraphError(reply.refusal);
    return reply.result;
  }
}
