import { posix } from "node:path";
import {
  type CancellationToken,
  type Connection,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
} from "vscode-languageserver/node";
import { policyWithin } from "../report/ignore";
import { CancelledError, UnavailableError } from "../workspace/answers";
import { describeError } from "../workspace/limits";
import type { Abilities } from "./abilities";
import { Configuration } from "./configuration";
import { Documents } from "./documents";
import { pathOf } from "./file-names";
import { Folders } from "./folders";
import type { Inquiry, LanguageSupport } from "./language-support";
import type { OpenDocument } from "./open-document";

export type Answerer<T> = (inquiry: Inquiry, language: LanguageSupport) => T | Promise<T>;

/** What every feature needs of the conversation with one client. */
export class Session {
  readonly documents = new Documents();
  readonly folders = new Folders();
  /** The first that accepts a document gets it. */
  readonly languages: LanguageSupport[] = [];
  readonly configuration = new Configuration(this);
  private readonly warnings = new Set<string>();

  constructor(
    readonly connection: Connection,
    readonly abilities: Abilities,
  ) {}

  languageOf(document: OpenDocument): LanguageSupport | undefined {
    return this.languages.find((language) => language.accepts(document));
  }

  /**
   * Runs `answerer` for an open document. The result is undefined if the document is switched off or the answerer
   * fails. It throws only a `ResponseError`, when the question is withdrawn or the document changes meanwhile.
   */
  async answer<T>(uri: string, token: CancellationToken | undefined, answerer: Answerer<T>): Promise<T | undefined> {
    const document = this.documents.get(uri);
    const language = document && this.languageOf(document);
    if (!language) return undefined;

    const { version } = document;
    const cancellation = new AbortController();
    const subscription = token?.onCancellationRequested(() => cancellation.abort());
    const requireCurrent = (): void => {
      const isCurrent = this.documents.get(uri) === document && document.version === version;
      if (!isCurrent || token?.isCancellationRequested) throw new CancelledError();
    };
    try {
      const configured = await this.configuration.of(document);
      requireCurrent();
      const settings = configured && policyWithin(document.text, configured);
      const result = settings && (await answerer({ document, settings, signal: cancellation.signal }, language));
      requireCurrent();
      return result;
    } catch (error) {
      if (!(error instanceof CancelledError)) return void this.contain(error, document);
      if (token?.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
      throw new ResponseError(LSPErrorCodes.ContentModified, "The document has changed.");
    } finally {
      subscription?.dispose();
    }
  }

  /** As a notification: unlike the library's request, every client takes it and none has to answer. */
  show(message: string, type: MessageType = MessageType.Info): void {
    // VS Code makes a link of `[text](target)` in a message, and the text may come from the user's code.
    const inert = message.replace(/\]\((?=\s*(?:https?|command|file):)/gi, "] (");
    this.send(this.connection.sendNotification(ShowMessageNotification.type, { type, message: inert }));
  }

  warnOnce(problem: string): void {
    if (this.warnings.has(problem)) return;
    this.warnings.add(problem);
    this.connection.console.warn(problem);
    this.show(`Loop Insight: ${problem}`, MessageType.Warning);
  }

  /** For a message on whose fate nothing depends. */
  send(sending: Promise<unknown>): void {
    sending.catch((error: unknown) => this.connection.console.warn(`The client refused a message: ${String(error)}`));
  }

  private contain(error: unknown, { uri }: OpenDocument): void {
    if (!(error instanceof UnavailableError)) return this.connection.console.error(`${uri}: ${describeError(error)}`);
    const name = posix.basename(pathOf(uri)?.replaceAll("\\", "/") ?? uri);
    this.warnOnce(`${name} cannot be analyzed: ${error.message}.`);
  }
}
