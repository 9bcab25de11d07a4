import { setTimeout as delay } from "node:timers/promises";
import {
  CodeLensRefreshRequest,
  type CodeLens,
  type Diagnostic,
  DiagnosticRefreshRequest,
} from "vscode-languageserver/node";
import type { Inquiry, LanguageSupport } from "./language-support";
import type { OpenDocument } from "./open-document";
import type { Session } from "./session";
import { StatusReporter } from "./status";

/** Longer than the gap between two keystrokes of a burst, shorter than a glance. */
const PAUSE_MS = 200;

/** What the client was last given for a document, in a form that is quick to compare. */
interface Shown {
  lenses?: string;
  diagnostics?: string;
}

/** The background work: once typing pauses, it brings each open document's diagnostics, status and lenses up to date. */
export class Refresher {
  private readonly shown = new WeakMap<OpenDocument, Shown>();
  /** The one that was touched last comes first. */
  private stale: OpenDocument[] = [];
  private quietAt = 0;
  private isRunning = false;
  private edits = new AbortController();
  private readonly status: StatusReporter;

  constructor(private readonly session: Session) {
    this.status = new StatusReporter(session);
  }

  opened(document: OpenDocument): void {
    this.schedule(document);
  }

  /** Other documents may use this one's functions and types, so they are all looked at again. */
  changed(document?: OpenDocument): void {
    this.quietAt = performance.now() + PAUSE_MS;
    this.edits.abort();
    this.edits = new AbortController();
    this.schedule(document);
  }

  closed(document: OpenDocument): void {
    const { connection, abilities } = this.session;
    if (!abilities.pullsDiagnostics)
      this.session.send(connection.sendDiagnostics({ uri: document.uri, diagnostics: [] }));
    this.schedule(undefined);
  }

  noteLenses(uri: string, lenses: readonly CodeLens[]): void {
    const document = this.session.documents.get(uri);
    if (document) this.shownOf(document).lenses = titlesOf(lenses);
  }

  notePulled(uri: string, diagnostics: readonly Diagnostic[]): void {
    const document = this.session.documents.get(uri);
    if (document) this.shownOf(document).diagnostics = JSON.stringify(diagnostics);
  }

  async untilQuiet(): Promise<void> {
    while (performance.now() < this.quietAt) await delay(this.quietAt - performance.now());
  }

  private schedule(first: OpenDocument | undefined): void {
    const { documents } = this.session;
    const all = new Set([...(first ? [first] : []), ...this.stale, ...documents.values()]);
    this.stale = [...all].filter((document) => documents.get(document.uri) === document);
    if (!this.isRunning) this.session.send(this.run());
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    try {
      while (this.stale.length > 0) {
        await this.untilQuiet();
        const next = this.stale.shift();
        if (next) await this.refresh(next);
      }
    } finally {
      this.isRunning = false;
    }
  }

  private async refresh(document: OpenDocument): Promise<void> {
    const { session } = this;
    const { signal } = this.edits;
    try {
      const found = await session.answer(document.uri, undefined, (it, language) =>
        language.diagnostics({ ...it, signal }),
      );
      this.publish(document, found ?? []);
      if (session.abilities.refreshesLenses && this.shownOf(document).lenses !== undefined) {
        this.compareLenses(document, (await session.answer(document.uri, undefined, lensesFor)) ?? []);
      }
      await this.status.refresh(document, signal);
    } catch {
      // Only a change cancels the work, and each change schedules it again.
    }
  }

  private publish(document: OpenDocument, diagnostics: Diagnostic[]): void {
    const { connection, abilities } = this.session;
    const shown = this.shownOf(document);
    const { uri, version } = document;
    if (abilities.pullsDiagnostics) {
      const isOutdated = shown.diagnostics !== undefined && shown.diagnostics !== JSON.stringify(diagnostics);
      if (!isOutdated) return;
      shown.diagnostics = undefined;
      this.session.send(connection.sendRequest(DiagnosticRefreshRequest.type));
    } else {
      const fingerprint = JSON.stringify([version, diagnostics]);
      if (shown.diagnostics === fingerprint) return;
      shown.diagnostics = fingerprint;
      const params = { uri, diagnostics, ...(abilities.takesDiagnosticVersions && { version }) };
      this.session.send(connection.sendDiagnostics(params));
    }
  }

  private compareLenses(document: OpenDocument, lenses: readonly CodeLens[]): void {
    const shown = this.shownOf(document);
    const titles = titlesOf(lenses);
    if (shown.lenses === titles) return;
    shown.lenses = titles;
    this.session.send(this.session.connection.sendRequest(CodeLensRefreshRequest.type));
  }

  private shownOf(document: OpenDocument): Shown {
    let shown = this.shown.get(document);
    if (!shown) this.shown.set(document, (shown = {}));
    return shown;
  }
}

export function lensesFor(inquiry: Inquiry, language: LanguageSupport): CodeLens[] {
  return inquiry.settings.codeLens.enable ? language.lenses(inquiry) : [];
}

/** The client moves lenses with the text by itself, so only their words can be out of date. */
function titlesOf(lenses: readonly CodeLens[]): string {
  return lenses.map(({ command }) => command?.title).join("\n");
}
