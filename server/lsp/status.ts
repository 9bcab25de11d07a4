import { type Status, STATUS_NOTIFICATION, type StatusNotice } from "../../shared/status";
import type { OpenDocument } from "./open-document";
import type { Session } from "./session";

const OFF: Status = { state: "off", reason: "The settings turn Loop Insight off here, or exclude this file." };

/** Tells a client with a status bar how the types of its documents stand. */
export class StatusReporter {
  private readonly sent = new WeakMap<OpenDocument, string>();

  constructor(private readonly session: Session) {}

  async refresh(document: OpenDocument, signal: AbortSignal): Promise<void> {
    const { session } = this;
    const { uri } = document;
    if (!session.abilities.showsStatus || !session.languageOf(document)?.status) return;
    const status = await session.answer(uri, undefined, (inquiry, language) =>
      language.status?.({ ...inquiry, signal }),
    );
    const notice: StatusNotice = { uri, ...(status ?? OFF) };
    if (this.sent.get(document) === JSON.stringify(notice)) return;
    this.sent.set(document, JSON.stringify(notice));
    session.send(session.connection.sendNotification(STATUS_NOTIFICATION, notice));
  }
}
