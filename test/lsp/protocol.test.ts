import assert from "node:assert/strict";
import { type ChildProcess, fork, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { text } from "node:stream/consumers";
import * as lsp from "vscode-languageserver/node";
import { transportIn } from "../../server/transport";
import { Folder } from "../support/folder";
import { BUILT_SERVER } from "../support/lsp-client";

const [BIN] = BUILT_SERVER;
const INITIALIZE = { processId: null, rootUri: null, capabilities: {} };
const textDocument = { uri: "untitled:a", languageId: "typescript", version: 1, text: "for (;;) f();" };

describe("the protocol", () => {
  const servers: ChildProcess[] = [];
  const started = <T extends ChildProcess>(server: T) => (servers.push(server), server);
  const start = (...args: string[]) => started(spawn(process.execPath, [BIN, ...args]));
  afterEach(() => servers.splice(0).forEach((server) => server.kill()));

  /** Goes through a server's whole life, with a request out of turn at each stage. */
  async function assertLifecycle(server: ChildProcess, connection: lsp.MessageConnection) {
    const lenses = () => connection.sendRequest<lsp.CodeLens[]>("textDocument/codeLens", { textDocument });
    const initialize = () => connection.sendRequest("initialize", INITIALIZE);
    const open = () => connection.sendNotification("textDocument/didOpen", { textDocument });
    const exited = once(server, "exit");
    connection.listen();

    await open();
    await assert.rejects(lenses(), { code: lsp.ErrorCodes.ServerNotInitialized });
    await assert.rejects(connection.sendRequest("shutdown"), { code: lsp.ErrorCodes.ServerNotInitialized });
    await initialize();
    assert.deepEqual(await lenses(), [], "a notification before initialize is dropped");
    await open();
    await assert.rejects(initialize(), { code: lsp.ErrorCodes.InvalidRequest });
    assert.equal((await lenses()).length, 1, "a second initialize changes nothing");
    await connection.sendRequest("shutdown");
    for (const late of [lenses, initialize]) await assert.rejects(late(), { code: lsp.ErrorCodes.InvalidRequest });
    await connection.sendNotification("exit");
    assert.equal((await exited)[0], 0);
    connection.dispose();
  }

  it("keeps to its order on standard input and output", async () => {
    const server = start("--stdio");
    await assertLifecycle(server, lsp.createMessageConnection(server.stdout, server.stdin));
  });

  it("runs on Node's IPC channel", async () => {
    const server = started(fork(BIN, ["--node-ipc"], { execArgv: [] }));
    await assertLifecycle(
      server,
      lsp.createMessageConnection(new lsp.IPCMessageReader(server), new lsp.IPCMessageWriter(server)),
    );
  });

  it("runs on a socket", async () => {
    const editor = createServer().listen(0, "127.0.0.1").unref();
    await once(editor, "listening");
    const server = start(`--socket=${(editor.address() as AddressInfo).port}`);
    const [socket] = await once(editor, "connection");
    editor.close();
    await assertLifecycle(server, lsp.createMessageConnection(socket, socket));
  });

  it("runs on a pipe", async () => {
    const name = lsp.generateRandomPipeName();
    const editor = await lsp.createClientPipeTransport(name);
    const server = start("--pipe", name);
    await assertLifecycle(server, lsp.createMessageConnection(...(await editor.onConnected())));
  });

  it("reads the flags in each of their spellings", () => {
    for (const flags of ["--socket 7", "--socket=7", "--socket --port=7", "--clientProcessId=1 --port 7 --socket"]) {
      assert.deepEqual(transportIn(flags.split(" ")), { kind: "socket", address: "7" });
    }
    assert.deepEqual(transportIn(["--pipe=a=b"]), { kind: "pipe", address: "a=b" });
    assert.equal(transportIn(["check", "--", "--stdio"]), undefined);
  });

  it("says why it cannot reach the editor", () => {
    const folder = new Folder();
    const failures = [
      ["--socket=many", 2, /^error: --socket takes a port/],
      ["--node-ipc", 2, /^error: --node-ipc works only/],
      [`--pipe=${folder.path("none")}`, 1, /^error: cannot read from the editor: .*ENOENT/],
    ] as const;
    for (const [flag, code, message] of failures) {
      const { status, stderr } = spawnSync(process.execPath, [BIN, flag], { encoding: "utf8" });
      assert.match(stderr, message);
      assert.equal(status, code);
    }
    folder.remove();
  });

  it("ends when its input does", () => {
    assert.equal(spawnSync(process.execPath, BUILT_SERVER, { stdio: "ignore", timeout: 60_000 }).status, 1);
  });

  const BODY = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params: INITIALIZE });
  const framed = (body: string, length: string | number = body.length) => `Content-Length: ${length}\r\n\r\n${body}`;

  for (const length of ["many", -1, -500, 20, 150]) {
    it(`exits with a message after a Content-Length of ${length}`, async () => {
      const server = start("--stdio");
      server.stdin.write(framed(BODY, length) + framed(BODY));
      const [problem, [code]] = await Promise.all([text(server.stderr), once(server, "exit")]);
      assert.match(problem, /^error: cannot read from the editor: .*(Content-Length|header)/);
      assert.equal(code, 1);
    });
  }

  it("refuses a message that is not JSON, and goes on", async () => {
    const server = start("--stdio");
    server.stdin.write(framed("{nonsense") + framed(BODY));
    const answers: lsp.ResponseMessage[] = [];
    await new Promise((resolve) =>
      new lsp.StreamMessageReader(server.stdout).listen(
        (answer) => answers.push(answer as lsp.ResponseMessage) === 2 && resolve(0),
      ),
    );
    assert.deepEqual(
      answers.map(({ id, error }) => [id, error?.code]),
      [
        [null, lsp.ErrorCodes.ParseError],
        [1, undefined],
      ],
    );
  });
});
