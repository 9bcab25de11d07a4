#!/usr/bin/env node
// Each front end is loaded only when it is asked for.
async function main(args: readonly string[]): Promise<void> {
  // Editors add arguments of their own, such as --clientProcessId, which the protocol library reads.
  if (args.includes("--stdio")) {
    const { startServer } = await import("./lsp/server");
    startServer();
  } else {
    const { runCli } = await import("./cli/cli");
    await runCli(args);
  }
}

void main(process.argv.slice(2));
