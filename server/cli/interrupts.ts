import { printProblem } from "./terminal";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Makes Ctrl-C and its like end the process between two writes, and never during one, which would leave a draft behind.
 * A listener cannot run while a file is being written, since that is synchronous.
 */
export function stopOnlyBetweenWrites(): void {
  for (const signal of SIGNALS) {
    process.once(signal, () => {
      printProblem("warning", "interrupted; each file is either fixed or as it was");
      // With the listener gone, this ends the process in the way that a shell expects.
      process.kill(process.pid, signal);
    });
  }
}
