import { parse } from "node:path";
import { Exclusions } from "../../shared/exclusions";
import { isWithin } from "../../shared/paths";
import { member, readSettings, type Settings, SETTINGS_SECTION } from "../../shared/settings";
import { pathOf } from "./file-names";
import type { OpenDocument } from "./open-document";
import type { Session } from "./session";

/** The settings of each document. They may differ between the folders of a workspace. */
export class Configuration {
  private byDocument = new WeakMap<OpenDocument, Promise<Settings | undefined>>();
  /** The section as last sent, for clients that cannot be asked for it. */
  private pushed: unknown;
  private folders: readonly string[] = [];

  constructor(private readonly session: Pick<Session, "connection" | "abilities" | "warnOnce">) {}

  /** Undefined when the settings say to leave the document alone. */
  of(document: OpenDocument): Promise<Settings | undefined> {
    let settings = this.byDocument.get(document);
    if (!settings) this.byDocument.set(document, (settings = this.fetch(document)));
    return settings;
  }

  /** `all` holds our section among others, if the client sent anything. */
  change(all: unknown): void {
    this.pushed = member(all, SETTINGS_SECTION) ?? this.pushed;
    this.byDocument = new WeakMap();
  }

  changeFolders(added: readonly { uri: string }[], removed: readonly { uri: string }[] = []): void {
    const pathsOf = (folders: typeof added): string[] => folders.flatMap(({ uri }) => pathOf(uri) ?? []);
    const gone = pathsOf(removed);
    const folders = [...this.folders.filter((folder) => !gone.includes(folder)), ...pathsOf(added)];
    this.folders = folders.sort((a, b) => b.length - a.length);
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
    const folder = this.folders.find((folder) => isWithin(folder, path)) ?? parse(path).root;
    return new Exclusions({ patterns, folder }).has(path);
  }
}
