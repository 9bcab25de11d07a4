// The line to the client, with the protocol's rules for its beginning and its end.
import { Console } from "node:console";
import { connect } from "node:net";
import type { Duplex } from "node:stream";
import {
  type Connection,
  createConnection,
  ErrorCodes,
  ExitNotification,
  type InitializeParams,
  InitializeRequest,
  type InitializeResult,
  IPCMessageReader,
  IPCMessageWriter,
  Message,
  type MessageReader,
  type MessageWriter,
  ResponseError,
  type ResponseMessage,
  ShutdownRequest,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import type { Transport } from "../transport";

type Phase = "uninitialized" | "running" | "shut down";

const EXIT = { clean: 0, broken: 1, usage: 2 } as const;

/** Serves one client, and ends the process when that has gone. `initialize` sets up all other handlers. */
export function listen(
  transport: Transport,
  initialize: (connection: Connection, params: InitializeParams) => InitializeResult,
): Connection {
  const [reader, writer] = open(transport);
  let phase: Phase = "uninitialized";

  const refuse = (id: ResponseMessage["id"], error: ResponseError): Promise<void> => {
    const response: ResponseMessage = { jsonrpc: "2.0", id, error: error.toJson() };
    return writer.write(response);
  };
  const handleMessage = (message: Message, next: (message: Message) => void | Promise<void>): void | Promise<void> => {
    if (Message.isRequest(message)) {
      const refusal = refusalOf(message.method, phase);
      if (refusal) return refuse(message.id, refusal);
      if (message.method === ShutdownRequest.method) phase = "shut down";
    }
    const isDropped =
      phase !== "running" && Message.isNotification(message) && message.method !== ExitNotification.method;
    return isDropped ? undefined : next(message);
  };

  reader.onClose(() => process.exit(phase === "shut down" ? EXIT.clean : EXIT.broken));
  reader.onError((error) => {
    // After a bad header there is no telling where the next message begins, or which edits have been lost.
    if (!(error instanceof SyntaxError)) exit(EXIT.broken, `cannot read from the editor: ${error.message}`);
    void refuse(null, new ResponseError(ErrorCodes.ParseError, `The message is not JSON: ${error.message}`));
  });

  const connection = createConnection(reader, writer, { messageStrategy: { handleMessage } });
  connection.onInitialize((params) => {
    const result = initialize(connection, params);
    phase = "running";
    return result;
  });
  connection.listen();
  return connection;
}

function refusalOf(method: string, phase: Phase): ResponseError | undefined {
  if (phase === "shut down") return new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down.");
  if (method === InitializeRequest.method) {
    return phase === "running"
      ? new ResponseError(ErrorCodes.InvalidRequest, "The server is initialized already.")
      : undefined;
  }
  return phase === "running" ? undefined : new ResponseError(ErrorCodes.ServerNotInitialized, "Send initialize first.");
}

function open(transport: Transport): [MessageReader, MessageWriter] {
  switch (transport.kind) {
    case "stdio":
      // A stray console.log would break the stream of messages.
      globalThis.console = new Console(process.stderr);
      return over(process.stdin, process.stdout);
    case "node-ipc":
      if (!process.send) exit(EXIT.usage, "--node-ipc works only in a process that Node has forked");
      process.once("disconnect", () => process.exit(EXIT.broken));
      return [new IPCMessageReader(process), new IPCMessageWriter(process)];
    case "socket": {
      const port = Number(transport.address);
      if (!Number.isInteger(port) || port < 1 || port > 65535)
        exit(EXIT.usage, "--socket takes a port, from 1 to 65535");
      return over(connect(port, "127.0.0.1"));
    }
    case "pipe":
      return over(connect({ path: transport.address || exit(EXIT.usage, "--pipe takes the name of a pipe") }));
  }
}

function over(input: Duplex, output: Duplex = input): [MessageReader, MessageWriter] {
  // The reader knows only "close" as the end, which a file does not give by itself.
  input.once("end", () => input.destroy());
  const contentTypeDecoder = { name: "application/json", decode };
  return [new StreamMessageReader(input, { contentTypeDecoder }), new StreamMessageWriter(output)];
}

/** The reader takes any number for a length, and with a wrong one it may swallow the messages that follow. */
async function decode(body: Uint8Array): Promise<Message> {
  const text = new TextDecoder().decode(body);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw /Content-Length:/i.test(text) ? new Error("A message does not end where its Content-Length says.") : error;
  }
}

function exit(code: number, problem: string): never {
  console.error(`error: ${problem}`);
  process.exit(code);
}
