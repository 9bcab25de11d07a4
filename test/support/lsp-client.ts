// An editor for tests and benchmarks: it starts a language server as a process and speaks LSP to it.
import { type ChildProcess, spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";

export const BUILT_SERVER = [join(__dirname, "../../dist/loop-insight.js"), "--stdio"];

/** About what VS Code declares, but with pushed diagnostics and without snippets. */
export const USUAL_CAPABILITIES: lsp.ClientCapabilities = {
  workspace: {
    configuration: true,
    applyEdit: true,
    workspaceEdit: { documentChanges: true },
    codeLens: { refreshSupport: true },
  },
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    publishDiagnostics: { versionSupport: true },
    codeAction: {
      isPreferredSupport: true,
      codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix", "refactor", "source"] } },
    },
  },
  window: { workDoneProgress: true },
};

export interface ClientOptions {
  /** The workspace folder. */
  readonly root: string;
  readonly capabilities?: lsp.ClientCapabilities;
  readonly initializationOptions?: unknown;
  /** What the editor calls itself. */
  readonly name?: string;
  /** The `loopInsight` section. */
  readonly settings?: unknown;
  /** The arguments of `node`. */
  readonly server?: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
}

const LANGUAGES: Record<string, string> = {
  ".tsx": "typescriptreact",
  ".jsx": "javascriptreact",
  ".js": "javascript",
  ".mjs": "javascript",
  ".cjs": "javascript",
  ".flow": "flow",
};

export class LspClient {
  /** Every request and notification from the server, in order. */
  readonly received: { method: string; params: never }[] = [];
  readonly connection: lsp.MessageConnection;
  readonly process: ChildProcess;
  capabilities: lsp.ServerCapabilities = {};
  private settings: unknown;
  private readonly events = new EventEmitter();

  private constructor(readonly options: ClientOptions) {
    this.settings = options.settings;
    this.process = spawn(process.execPath, options.server ?? BUILT_SERVER, {
      env: { ...process.env, ...options.env },
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.connection = lsp.createMessageConnection(this.process.stdout!, this.process.stdin!);
    this.connection.onNotification((method, params) => this.record(method, params));
    this.connection.onUnhandledProgress((params) => this.record("$/progress", params));
    this.connection.onRequest((method, params) => {
      this.record(method, params);
      if (method === "workspace/applyEdit") return { applied: true };
      if (method !== "workspace/configuration") return null;
      return (params as lsp.ConfigurationParams).items.map(() => this.settings ?? null);
    });
    this.process.on("exit", () => this.connection.dispose());
    this.connection.listen();
  }

  static async start(options: ClientOptions): Promise<LspClient> {
    const client = new LspClient(options);
    const uri = pathToFileURL(options.root).href;
    const { capabilities } = await client.request<lsp.InitializeResult>("initialize", {
      processId: null,
      clientInfo: options.name === undefined ? undefined : { name: options.name },
      rootUri: uri,
      workspaceFolders: [{ uri, name: "workspace" }],
      capabilities: options.capabilities ?? USUAL_CAPABILITIES,
      initializationOptions: options.initializationOptions,
    });
    client.capabilities = capabilities;
    client.notify("initialized", {});
    return client;
  }

  /** What the server has logged as an error. */
  get errors(): string[] {
    const logged = this.all<lsp.LogMessageParams>("window/logMessage");
    return logged.filter(({ type }) => type === lsp.MessageType.Error).map(({ message }) => message);
  }

  /** What the server has shown to the user. */
  get messages(): string[] {
    return this.all<lsp.ShowMessageParams>("window/showMessage").map(({ message }) => message);
  }

  request<T>(method: string, params: object, token?: lsp.CancellationToken): Promise<T> {
    return token ? this.connection.sendRequest(method, params, token) : this.connection.sendRequest(method, params);
  }

  notify(method: string, params: object): void {
    void this.connection.sendNotification(method, params);
  }

  all<T>(method: string): T[] {
    return this.received.filter((message) => message.method === method).map(({ params }) => params);
  }

  /** The first such message at or after position `from` of `received`, once it is there. */
  async waitFor<T>(method: string, test: (params: T) => boolean = () => true, from = 0): Promise<T> {
    for (let index = from; ; index++) {
      while (index >= this.received.length) await once(this.events, "message");
      const message = this.received[index];
      if (message.method === method && test(message.params)) return message.params;
    }
  }

  /** `name` is a URI, or a path from the root. The text is that of the file unless it is given. */
  open(name: string, text?: string, languageId = LANGUAGES[extname(name)] ?? "typescript"): Editor {
    const path = resolve(this.options.root, name);
    const uri = /^[\w-]{2,}:/.test(name) ? name : pathToFileURL(path).href;
    return new Editor(this, uri, languageId, text ?? readFileSync(path, "utf8"));
  }

  configure(settings: unknown): void {
    this.settings = settings;
    this.notify("workspace/didChangeConfiguration", { settings: { loopInsight: settings } });
  }

  /** The exit code. */
  async stop(): Promise<number | null> {
    if (this.process.exitCode !== null || this.process.signalCode !== null) return this.process.exitCode;
    const exited = once(this.process, "exit");
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    return (await exited)[0];
  }

  private record(method: string, params: unknown): void {
    this.received.push({ method, params: params as never });
    this.events.emit("message");
  }
}

/** A place in a document: an offset, or the start of the first occurrence of a text. */
export type Spot = number | string;

/** One open document. */
export class Editor {
  version = 1;

  constructor(
    private readonly client: LspClient,
    readonly uri: string,
    languageId: string,
    public text: string,
  ) {
    client.notify("textDocument/didOpen", { textDocument: { uri, languageId, version: this.version, text } });
  }

  offsetOf(spot: Spot): number {
    const offset = typeof spot === "number" ? spot : this.text.indexOf(spot);
    if (offset < 0) throw new Error(`The document has no ${JSON.stringify(spot)}.`);
    return offset;
  }

  positionOf(spot: Spot): lsp.Position {
    return this.asTextDocument().positionAt(this.offsetOf(spot));
  }

  textAt(range: lsp.Range): string {
    return this.asTextDocument().getText(range);
  }

  /** Replaces `length` characters, by default those of the spot's own text, and sends the change incrementally. */
  replace(spot: Spot, text: string, length = typeof spot === "string" ? spot.length : 0): void {
    const [start, document] = [this.offsetOf(spot), this.asTextDocument()];
    const range = { start: document.positionAt(start), end: document.positionAt(start + length) };
    this.text = this.text.slice(0, start) + text + this.text.slice(start + length);
    const textDocument = { uri: this.uri, version: ++this.version };
    this.client.notify("textDocument/didChange", { textDocument, contentChanges: [{ range, text }] });
  }

  close(): void {
    this.client.notify("textDocument/didClose", { textDocument: { uri: this.uri } });
  }

  request<T>(method: string, params: object = {}, token?: lsp.CancellationToken): Promise<T> {
    return this.client.request(`textDocument/${method}`, { textDocument: { uri: this.uri }, ...params }, token);
  }

  lenses(): Promise<lsp.CodeLens[]> {
    return this.request("codeLens");
  }

  async lensTitles(): Promise<string[]> {
    return (await this.lenses()).map(({ command }) => command!.title);
  }

  async hover(spot: Spot): Promise<string | undefined> {
    const hover = await this.request<lsp.Hover | null>("hover", { position: this.positionOf(spot) });
    return (hover?.contents as lsp.MarkupContent | undefined)?.value;
  }

  actions(spot: Spot, only?: string[], diagnostics: lsp.Diagnostic[] = []): Promise<lsp.CodeAction[]> {
    const position = this.positionOf(spot);
    return this.request("codeAction", { range: { start: position, end: position }, context: { diagnostics, only } });
  }

  /** Pulls them. Once they are there, the lenses have what the types add to them. */
  async diagnostics(): Promise<lsp.Diagnostic[]> {
    return (await this.request<lsp.FullDocumentDiagnosticReport>("diagnostic")).items;
  }

  /** The text that plain edits would leave. The document stays as it is. */
  textAfter(edit: lsp.WorkspaceEdit | undefined): string {
    const edits = edit?.changes?.[this.uri] ?? (edit?.documentChanges?.[0] as lsp.TextDocumentEdit).edits;
    return TextDocument.applyEdits(this.asTextDocument(), edits as lsp.TextEdit[]);
  }

  private asTextDocument(): TextDocument {
    return TextDocument.create(this.uri, "", this.version, this.text);
  }
}
