import { basename, parse } from "node:path";
import { CONFIG_FILE, type Policy } from "../../shared/policy";
import { member, readSettings, type Settings, SETTINGS_SECTION } from "../../shared/settings";
import { ConfigFiles } from "../workspace/files/config-files";
import { compilerPath } from "../workspace/paths";
import { FolderWatcher } from "../workspace/projects/folder-watcher";
import { pathOf } from "./file-names";
import type { OpenDocument } from "./open-document";
import type { Session } from "./session";

/** An editor may save by emptying a file first, and that moment must not be taken for a broken file. */
const SETTLE_MS = 100;

type Configured = Promise<(Settings & Policy) | undefined>;

/** The settings of each document, and what the loop-insight.json files above it say, which overrules them. */
export class Configuration {
  /** Is called when a loop-insight.json has changed. */
  onFileChange: (() => void) | undefined;
  private byDocument = new WeakMap<OpenDocument, Configured>();
  /** The section as last sent, for clients that cannot be asked for it. */
  private pushed: unknown;
  private settling: NodeJS.Timeout | undefined;
  private readonly watcher = new FolderWatcher(
    (paths) => this.recheck(paths),
    (message) => this.session.connection.console.warn(message),
  );

  constructor(private readonly session: Pick<Session, "connection" | "abilities" | "folders" | "warnOnce">) {}

  /** Undefined when the settings say to leave the document alone. */
  of(document: OpenDocument): Configured {
    let settings = this.byDocument.get(document);
    if (!settings) this.byDocument.set(document, (settings = this.fetch(document)));
    return settings;
  }

  /** `all` holds our section among others, if the client sent anything. */
  change(all?: unknown): void {
    this.pushed = member(all, SETTINGS_SECTION) ?? this.pushed;
    this.byDocument = new WeakMap();
    this.watcher.clear();
  }

  recheck(paths: readonly string[]): void {
    if (!paths.some((path) => basename(path) === CONFIG_FILE)) return;
    clearTimeout(this.settling);
    this.settling = setTimeout(() => {
      this.change();
      this.onFileChange?.();
    }, SETTLE_MS).unref();
  }

  private async fetch({ uri }: OpenDocument): Configured {
    const { connection, abilities, folders } = this.session;
    const section: unknown = abilities.answersConfiguration
      ? await connection.workspace.getConfiguration({ scopeUri: uri, section: SETTINGS_SECTION }).catch(() => undefined)
      : undefined;
    const settings = readSettings(section ?? this.pushed, (problem) => this.session.warnOnce(problem));
    const path = pathOf(uri);
    if (!settings.enable) return undefined;
    if (path === undefined) return { ...settings, rules: {} };

    const files = new ConfigFiles(
      {
        onProblem: (file, problem) => this.session.warnOnce(`${file}: ${problem}`),
        onLook: (folder) => this.watcher.watch(compilerPath(folder)),
      },
      { patterns: settings.exclude, folder: folders.around(path)?.path ?? parse(path).root },
    );
    return files.exclusionsAround(path).has(path) ? undefined : { ...settings, rules: {}, ...files.policyOf(path) };
  }
}
