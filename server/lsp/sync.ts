// Keeps the server's picture of documents, settings and the disk in step with the client's.
import { DidChangeConfigurationNotification, DidChangeWatchedFilesNotification } from "vscode-languageserver/node";
import { SETTINGS_SECTION } from "../../shared/settings";
import type { Workspace } from "../workspace/workspace";
import { pathOf } from "./file-names";
import { OpenDocument } from "./open-document";
import type { Refresher } from "./refresher";
import type { Session } from "./session";

const WATCHED_FILES = "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,astro,json}";

export function syncDocuments(session: Session, refresher: Refresher): void {
  const { connection, documents } = session;
  const close = (uri: string): void => {
    const document = documents.get(uri);
    if (!document) return;
    documents.delete(uri);
    session.languageOf(document)?.close?.(document);
    refresher.closed(document);
  };
  connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
    close(uri);
    const document = new OpenDocument(uri, languageId, version, text, session.folders.homeOf(uri));
    documents.add(document);
    session.languageOf(document)?.update?.(document);
    refresher.opened(document);
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const document = documents.get(uri);
    if (!document) return;
    document.apply(contentChanges, version);
    session.languageOf(document)?.update?.(document);
    refresher.changed(document);
  });
  connection.onDidCloseTextDocument(({ textDocument }) => close(textDocument.uri));
}

export function syncSurroundings(session: Session, refresher: Refresher, workspace: Workspace): void {
  const { connection, configuration, folders, abilities } = session;
  connection.onDidChangeConfiguration(({ settings }) => {
    configuration.change(settings);
    refresher.changed();
  });
  // The workspace has watchers of its own. Those of the editor also see network drives and virtual machines' mounts.
  connection.onDidChangeWatchedFiles(({ changes }) => {
    const paths = changes.flatMap(({ uri }) => pathOf(uri) ?? []);
    workspace.recheck(paths.map((path) => folders.around(path)?.toReal(path) ?? path));
    configuration.recheck(paths);
  });
  configuration.onFileChange = () => refresher.changed();

  connection.onInitialized(() => {
    if (abilities.registersConfiguration) {
      session.send(connection.client.register(DidChangeConfigurationNotification.type, { section: SETTINGS_SECTION }));
    }
    if (abilities.registersWatchers) {
      const watchers = [{ globPattern: WATCHED_FILES }];
      session.send(connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }));
    }
    if (!abilities.reportsFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      folders.change(added, removed);
      configuration.change();
      refresher.changed();
    });
  });
}
