// The entry point of the thread that holds the types.
import { parentPort, workerData } from "node:worker_threads";
import { indexOf } from "../effects/project-index";
import type { FromWorker, ToWorker, WorkerData } from "./messages";
import { Analyst } from "./typed/analyst";
import { bind } from "./typed/bound-nodes";
import { warmUp } from "./warm-up";

warmUp((file) => {
  bind(file, {});
  indexOf(file);
});

const analyst = new Analyst(workerData as WorkerData, (message: FromWorker) => parentPort?.postMessage(message));
parentPort?.on("message", (message: ToWorker) => analyst.receive(message));
