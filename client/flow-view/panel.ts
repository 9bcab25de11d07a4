import * as vscode from "vscode";
import { type LanguageClient, LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import {
  type NoAnswer,
  PICTURE_REQUEST,
  type PictureAnswer,
  type PictureQuestion,
  type View,
} from "../../shared/flow-view";
import type { FromPage, ToPage } from "./messages";
import { pageFor } from "./page";

export interface Spot {
  readonly document: vscode.TextDocument;
  readonly position: vscode.Position;
}

/** A held key moves the cursor about every 30 ms. */
const SETTLE_MS = 120;

/** The flow view. It shows the function at the cursor, wherever that goes. */
export class FlowPanel {
  isOpen = true;
  private readonly panel: vscode.WebviewPanel;
  private view: View = "flow";
  private shown: { readonly document: vscode.TextDocument; readonly answer: PictureAnswer } | undefined;
  /** The last click, for as long as the cursor is where that put it. */
  private clicked: { readonly id: string; readonly selection: vscode.Selection } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private asking: vscode.CancellationTokenSource | undefined;

  constructor(
    extensionUri: vscode.Uri,
    private readonly client: LanguageClient,
    private readonly selector: vscode.DocumentSelector,
    private spot: Spot,
  ) {
    const dist = vscode.Uri.joinPath(extensionUri, "dist");
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
    this.panel = vscode.window.createWebviewPanel("loopInsight.flowGraph", "Flow Graph", place, options);
    const { webview } = this.panel;
    webview.html = pageFor(webview.asWebviewUri(vscode.Uri.joinPath(dist, "webview.js")).toString());

    const isShown = (uri: vscode.Uri): boolean => uri.toString() === this.spot.document.uri.toString();
    const listeners = vscode.Disposable.from(
      webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.window.onDidChangeActiveTextEditor(
        (editor) => editor?.document !== this.spot.document && this.follow(editor),
      ),
      vscode.workspace.onDidChangeTextDocument(({ document }) => isShown(document.uri) && this.redraw(SETTLE_MS)),
      // An edit of another file, or of the settings, can change what is invariant in this one.
      vscode.languages.onDidChangeDiagnostics(({ uris }) => uris.some(isShown) && this.redraw(SETTLE_MS)),
    );
    this.panel.onDidDispose(() => {
      this.isOpen = false;
      this.stopAsking();
      listeners.dispose();
    });
  }

  show(spot: Spot): void {
    // Behind the code that it is to show, it would hide that code.
    const sharesColumn = this.panel.viewColumn === vscode.window.activeTextEditor?.viewColumn;
    if (!this.panel.visible) this.panel.reveal(sharesColumn ? vscode.ViewColumn.Beside : undefined, true);
    this.moveTo(spot, 0);
  }

  close(): void {
    this.panel.dispose();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || editor !== vscode.window.activeTextEditor) return;
    const { document, selection } = editor;
    const isOurDoing = document === this.spot.document && this.clicked?.selection.isEqual(selection);
    if (isOurDoing || !vscode.languages.match(this.selector, document)) return;
    this.moveTo({ document, position: selection.active }, SETTLE_MS);
  }

  private moveTo(spot: Spot, delay: number): void {
    this.spot = spot;
    this.clicked = undefined;
    this.redraw(delay);
  }

  private receive(message: FromPage): void {
    if (message.kind === "view") this.view = message.view;
    if (message.kind === "select") this.select(message.id);
    this.redraw(0);
  }

  private select(id: string): void {
    const range = this.shown?.answer.ranges[id];
    if (!this.shown || !range) return;
    const { document, answer } = this.shown;
    if (document.version !== answer.version) return;
    const { start, end } = this.client.protocol2CodeConverter.asRange(range);
    const selection = new vscode.Selection(start, end);
    this.clicked = { id, selection };
    const editor = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    const elsewhere = this.panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    void vscode.window.showTextDocument(document.uri, { viewColumn: editor?.viewColumn ?? elsewhere, selection });
  }

  /** A hidden page is thrown away. It says when it is ready again. */
  private redraw(delay: number): void {
    this.stopAsking();
    if (this.panel.visible && !this.spot.document.isClosed) this.timer = setTimeout(() => void this.draw(), delay);
  }

  private stopAsking(): void {
    clearTimeout(this.timer);
    this.asking?.cancel();
  }

  private async draw(waitsForTypes = false): Promise<void> {
    const { token } = (this.asking = new vscode.CancellationTokenSource());
    const { client, view, spot, clicked } = this;
    const uri = client.code2ProtocolConverter.asUri(spot.document.uri);
    const position = client.code2ProtocolConverter.asPosition(spot.position);
    const question: PictureQuestion = { uri, position, view, selected: clicked?.id, waitsForTypes };
    const answer = await client
      .sendRequest<PictureAnswer | NoAnswer>(PICTURE_REQUEST, question, token)
      .catch(excuseFor);
    if (token.isCancellationRequested) return;
    if (!answer) return this.redraw(SETTLE_MS);

    this.shown = "svg" in answer ? { document: spot.document, answer } : undefined;
    this.panel.title = "svg" in answer ? `Flow: ${answer.title}` : "Flow Graph";
    void this.panel.webview.postMessage({ view, file: uri, content: answer } satisfies ToPage);
    if ("svg" in answer && answer.lacksTypes) await this.draw(true);
  }
}

/** None when the text has changed meanwhile, and it is worth asking again. */
function excuseFor(error: unknown): NoAnswer | undefined {
  if (error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified) return undefined;
  return { message: `The server did not answer: ${error instanceof Error ? error.message : String(error)}` };
}
