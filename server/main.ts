#!/usr/bin/env node
import { transportIn } from "./transport";
import { startSpareThread } from "./workspace/threads/typed-thread";

// Each front end is loaded only when it is asked for.
async function main(args: readonly string[]): Promise<void> {
  const transport = transportIn(args);
  if (transport) {
    // Both threads have to load the compiler, and need not take turns.
    const takeSpare = startSpareThread();
    const { startServer } = await import("./lsp/server");
    startServer(transport, { takeSpare });
  } else {
    const { runCli } = await import("./cli/cli");
    await runCli(args);
  }
}

void main(process.argv.slice(2));
