// This file must not import the compiler: a thread may be started so that it loads its own meanwhile.
import { createRequire } from "node:module";
import { extname, join } from "node:path";
import { Worker } from "node:worker_threads";
import type { WorkerData } from "./messages";

/** The checker recurses over expressions, so it needs far more stack than the parser on the main thread has. */
const STACK_MB = 64;
/** Four times the usual, so that less of the checker's garbage lives to be copied. An editor needs the memory more. */
const YOUNG_MB_IN_A_SWEEP = 192;
/** An editor opens its first document right after it has started the server. */
const SPARE_MS = 3000;

export interface TypedThread extends WorkerData {
  readonly worker: Worker;
}

export function startThread(watches: boolean, recordsInputs = false, memoryMb?: number): TypedThread {
  const extension = extname(__filename);
  const workerData: WorkerData = { interrupt: new Int32Array(new SharedArrayBuffer(4)), watches, recordsInputs };
  const worker = new Worker(join(__dirname, `worker${extension}`), {
    // The tests also run the sources unbundled.
    execArgv: extension === ".ts" ? ["--require", createRequire(__filename).resolve("tsx/cjs")] : [],
    workerData,
    resourceLimits: {
      stackSizeMb: STACK_MB,
      maxOldGenerationSizeMb: memoryMb,
      maxYoungGenerationSizeMb: watches ? undefined : YOUNG_MB_IN_A_SWEEP,
    },
  });
  return { ...workerData, worker };
}

/** Starts a thread ahead of need. The result gives it away, once, unless it has ended for want of a taker. */
export function startSpareThread(): () => TypedThread | undefined {
  let spare: TypedThread | undefined = startThread(true);
  const take = (): TypedThread | undefined => {
    const taken = spare;
    spare = undefined;
    return taken;
  };
  spare.worker.on("error", take).on("exit", take);
  setTimeout(() => void take()?.worker.terminate(), SPARE_MS).unref();
  return take;
}
