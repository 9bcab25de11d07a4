// The flags with which an editor starts the language server, as the protocol's specification names them.

export type Transport =
  | { readonly kind: "stdio" | "node-ipc" }
  /** `address` is a port on this machine, or the name of a pipe, at which the editor listens. */
  | { readonly kind: "socket" | "pipe"; readonly address: string | undefined };

/** Undefined if the arguments are for the command line. Editors add others, such as --clientProcessId. */
export function transportIn(args: readonly string[]): Transport | undefined {
  const own = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const words = own.flatMap((arg) => (arg.startsWith("--") ? arg.split(/=(.*)/s, 2) : arg));
  const valueOf = (flag: string): string | undefined =>
    words.find((word, index) => words[index - 1] === flag && !word.startsWith("--"));

  if (words.includes("--stdio")) return { kind: "stdio" };
  if (words.includes("--node-ipc")) return { kind: "node-ipc" };
  if (words.includes("--socket")) return { kind: "socket", address: valueOf("--socket") ?? valueOf("--port") };
  return words.includes("--pipe") ? { kind: "pipe", address: valueOf("--pipe") } : undefined;
}
