import { parse } from "node:path";
import { Exclusions } from "../../shared/exclusions";
import { member, readSettings, type Settings, SETTINGS_SECTION } from "../../shared/settings";
import { pathOf } from "./file-names";
import type { OpenDocument } from "./open-document";
import type { Session } from "./session";

/** The settings of each document. They may differ between the folders of a workspace. */
export class Configuration {
  private byDocument = new WeakMap<OpenDocument, Promise<Settings | undefined>>();
  /** The section as last sent, for clients that cannot be asked for it. */
  private pushed: unknown;

  constructor(private readonly session: Pick<Session, "connection" | "abilities" | "folders" | "warnOnce">) {}

  /** Undefined when the settings say to leave the document alone. */
  of(document: OpenDocument): Promise<Settings | undefined> {
    let settings = this.byDocument.get(document);
    if (!settings) this.byDocument.set(document, (settings = this.fetch(document)));
    return settings;
  }

  /** `all` holds our section among others, if the client sent anything. */
  change(all?: unknown): void {
    this.pushed = member(all, SETTINGS_SECTION) ?? this.pushed;
    this.byDocument = new WeakMap();
  }

  private async fetch({ uri }: OpenDocument): Promise<Settings | undefined> {
    const { connection, abilities } = this.session;
    const section: unknown = abilities.answersConfiguration
      ? await connection.workspace.getConfiguration({ scopeUri: uri, section: SETTINGS_SECTION }).catch(() => undefined)
      : undefined;
    const settings = readSettings(section ?? this.pushed, (problem) => this.session.warnOnce(problem));
    return settings.enable && !this.isExcluded(uri, settings.exclude) ? settings : undefined;
  }

  private isExcluded(uri: string, patterns: readonly string[]): boolean {
    const path = pathOf(uri);
    if (path === undefined) return false;
    const folder = this.session.folders.around(path)?.path ?? parse(path).root;
    return new Exclusions({ patterns, folder }).has(path);
  }
}
