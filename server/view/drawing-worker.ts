// The other end of drawing-thread.ts.
import { parentPort } from "node:worker_threads";
import { NoGraphError } from "./diagram";
import { pictureOf, printedFormOf } from "./drawing";
import type { Order, Reply } from "./drawing-thread";

async function replyTo({ origin, view, format, selected }: Order): Promise<Reply> {
  try {
    return { result: await (format ? printedFormOf(origin, format, view) : pictureOf(origin, view, selected)) };
  } catch (error) {
    if (error instanceof NoGraphError) return { refusal: error.message };
    if (error instanceof RangeError && error.message.includes("call stack")) {
      return { refusal: "The code is nested too deeply." };
    }
    throw error;
  }
}

parentPort?.on("message", (order: Order) => void replyTo(order).then((reply) => parentPort?.postMessage(reply)));
