import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { type Reported, REPORTED_REQUEST } from "../../shared/ranking";
import { type Report, reportsIn } from "./reports";
import { type Item, WorkList } from "./work-list";

/** Keeps the results of a sweep true: they move with each edit at once, and the server then says what is left. */
export class LiveList implements vscode.Disposable {
  private readonly list = new WorkList();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  /** By URI, the latest question about each file. */
  private readonly questions = new Map<string, Promise<unknown>>();
  /** The files whose items may be those of a text that has not been saved. */
  private readonly edited = new Set<string>();
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly client: LanguageClient,
    reportsByUri: ReadonlyMap<string, readonly Report[]>,
  ) {
    for (const [uri, reports] of reportsByUri) this.list.set(uri, reports);
    const disk = vscode.workspace.createFileSystemWatcher("**/*");
    this.listeners = vscode.Disposable.from(
      this.changed,
      vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.edited.delete(uri.toString()) && this.refresh(uri)),
      // An edit of another file, or of the settings, can mend this one.
      vscode.languages.onDidChangeDiagnostics(({ uris }) => documentsAt(uris).forEach(({ uri }) => this.refresh(uri))),
      disk,
      disk.onDidChange((uri) => this.refresh(uri)),
      disk.onDidCreate((uri) => this.refresh(uri)),
      disk.onDidDelete((uri) => this.forget(uri)),
    );
    // They may have been edited while the sweep ran.
    for (const { uri } of vscode.workspace.textDocuments) this.refresh(uri);
  }

  get items(): readonly Item[] {
    return this.list.items;
  }

  /** Opens an item's file and selects its code. */
  async open(id: string, uri: string): Promise<void> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    const range = this.items.find((item) => item.id === id)?.range;
    await vscode.window.showTextDocument(document, {
      selection: range && this.client.protocol2CodeConverter.asRange(range),
    });
    // Not every change on the disk is reported.
    this.refresh(document.uri);
  }

  dispose(): void {
    this.listeners.dispose();
    this.questions.clear();
  }

  private follow({ document: { uri }, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0 || !this.list.has(uri.toString())) return;
    this.list.follow(uri.toString(), contentChanges);
    this.changed.fire();
    this.refresh(uri);
  }

  /** `deleted` is a file or a folder. */
  private forget(deleted: vscode.Uri): void {
    const gone = this.items.filter(({ uri }) => `${uri}/`.startsWith(`${deleted.toString()}/`));
    for (const { uri } of gone) this.list.set(uri, []);
    if (gone.length > 0) this.changed.fire();
  }

  private refresh(uri: vscode.Uri): void {
    const key = uri.toString();
    if (!this.list.has(key)) return;
    // If the file has changed meanwhile, another question follows. If the server has stopped, the rows stay.
    const question = this.ask(uri).catch(() => undefined);
    this.questions.set(key, question);
    void question.then((reported) => {
      if (!reported || this.questions.get(key) !== question) return;
      this.list.set(key, reportsIn(reported));
      this.changed.fire();
    });
  }

  /** The server knows only open documents. Opening one shows no editor. */
  private async ask(uri: vscode.Uri): Promise<Reported | null> {
    const { isDirty } = await vscode.workspace.openTextDocument(uri);
    if (isDirty) this.edited.add(uri.toString());
    return this.client.sendRequest(REPORTED_REQUEST, { uri: this.client.code2ProtocolConverter.asUri(uri) });
  }
}

function documentsAt(uris: readonly vscode.Uri[]): vscode.TextDocument[] {
  const wanted = new Set(uris.map(String));
  return vscode.workspace.textDocuments.filter(({ uri }) => wanted.has(uri.toString()));
}
