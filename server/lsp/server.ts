import {
  type Connection,
  type InitializeParams,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { version } from "../../package.json";
import { DIAGNOSTIC_SOURCE, SERVER_COMMANDS } from "../../shared/commands";
import type { Transport } from "../transport";
import { describeError } from "../workspace/limits";
import type { ThreadOptions } from "../workspace/threads/typed-tier";
import { Workspace } from "../workspace/workspace";
import { type Abilities, abilitiesOf } from "./abilities";
import { listen } from "./connection";
import { serveFlowView } from "./flow-view";
import { ListingSupport } from "./listing-support";
import { serveProfiles } from "./profiles";
import { showProgress } from "./progress";
import { Refresher } from "./refresher";
import { serveReported } from "./reported";
import { serveRequests } from "./requests";
import { Session } from "./session";
import { ACTION_KINDS, SourceSupport } from "./source-support";
import { syncDocuments, syncSurroundings } from "./sync";

export function startServer(transport: Transport, threadOptions: ThreadOptions): void {
  const { console } = listen(transport, (connection, params) => ({
    capabilities: capabilitiesFor(startSession(connection, params, threadOptions).abilities),
    serverInfo: { name: "loop-insight", version },
  }));
  process.on("unhandledRejection", (error) => console.error(describeError(error)));
}

function startSession(connection: Connection, params: InitializeParams, threadOptions: ThreadOptions): Session {
  const session = new Session(connection, abilitiesOf(params));
  session.folders.change(params.workspaceFolders ?? (params.rootUri ? [{ uri: params.rootUri }] : []));
  const refresher = new Refresher(session);
  const workspace = new Workspace(
    {
      onProblem: (message) => session.warnOnce(message),
      onLog: (message) => connection.console.error(message),
      onLoading: (projectName) => showProgress(session, "Loop Insight", `Loading ${projectName}`),
      onDiskChange: () => refresher.changed(),
    },
    threadOptions,
  );
  session.languages.push(new ListingSupport(session.abilities), new SourceSupport(workspace, session.abilities));

  syncDocuments(session, refresher);
  syncSurroundings(session, refresher, workspace);
  serveRequests(session, refresher);
  serveReported(session, refresher, workspace);
  serveProfiles(session, refresher, workspace);
  serveFlowView(session, workspace);
  connection.onShutdown(() => {
    session.documents.clear();
    return workspace.dispose();
  });
  return session;
}

function capabilitiesFor(abilities: Abilities): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    codeLensProvider: { resolveProvider: false },
    hoverProvider: true,
    codeActionProvider: abilities.takesActionLiterals ? { codeActionKinds: ACTION_KINDS } : true,
    executeCommandProvider: { commands: Object.values(SERVER_COMMANDS) },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    ...(abilities.pullsDiagnostics && {
      diagnosticProvider: { identifier: DIAGNOSTIC_SOURCE, interFileDependencies: true, workspaceDiagnostics: false },
    }),
  };
}
