// The entry point of the thread that holds the types.
import { parentPort, workerData } from "node:worker_threads";
import type { FromWorker, ToWorker, WorkerData } from "./messages";
import { Analyst } from "./typed/analyst";

const analyst = new Analyst(workerData as WorkerData, (message: FromWorker) => parentPort?.postMessage(message));
parentPort?.on("message", (message: ToWorker) => analyst.receive(message));
