// The entry point of the thread that holds the types.
import { parentPort, workerData } from "node:worker_threads";
import { indexOf } from "../../index/code-index";
import { bind } from "../compiler/bound-nodes";
import { warmUp } from "../outlines/warm-up";
import { Analyst } from "./analyst";
import type { FromWorker, ToWorker, WorkerData } from "./messages";

warmUp((file) => {
  bind(file, {});
  indexOf(file);
});

const analyst = new Analyst(workerData as WorkerData, (message: FromWorker) => parentPort?.postMessage(message));
parentPort?.on("message", (message: ToWorker) => analyst.receive(message));
