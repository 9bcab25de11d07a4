import { type InitializeParams, MarkupKind } from "vscode-languageserver/node";
import type { InitializationOptions } from "../../shared/requests";
import { member } from "../../shared/settings";

/** What the client has declared. The server uses nothing else. */
export type Abilities = Readonly<
  Record<
    | "answersConfiguration"
    | "registersConfiguration"
    | "registersWatchers"
    | "reportsFolders"
    | "appliesEdits"
    | "takesVersionedEdits"
    | "takesSnippets"
    | "takesActionLiterals"
    | "takesPreferredActions"
    | "takesDisabledActions"
    | "takesDiagnosticVersions"
    | "pullsDiagnostics"
    | "refreshesLenses"
    | "showsMarkdown"
    | "showsProgress"
    | keyof InitializationOptions,
    boolean | undefined
  >
>;

export function abilitiesOf({ capabilities, clientInfo, initializationOptions }: InitializeParams): Abilities {
  const { workspace, textDocument, window } = capabilities;
  const hasOption = (name: keyof InitializationOptions): boolean => member(initializationOptions, name) === true;
  // The protocol leaves open how several snippets are applied and indented, and Zed's way would corrupt the text.
  const isOtherEditor = clientInfo && !clientInfo.name.startsWith("Visual Studio Code") && !hasOption("selectsNames");
  return {
    answersConfiguration: workspace?.configuration,
    registersConfiguration: workspace?.didChangeConfiguration?.dynamicRegistration,
    registersWatchers: workspace?.didChangeWatchedFiles?.dynamicRegistration,
    reportsFolders: workspace?.workspaceFolders,
    appliesEdits: workspace?.applyEdit,
    takesVersionedEdits: workspace?.workspaceEdit?.documentChanges,
    takesSnippets:
      !isOtherEditor && workspace?.workspaceEdit?.documentChanges && workspace.workspaceEdit.snippetEditSupport,
    takesActionLiterals: textDocument?.codeAction?.codeActionLiteralSupport !== undefined,
    takesPreferredActions: textDocument?.codeAction?.isPreferredSupport,
    takesDisabledActions: textDocument?.codeAction?.disabledSupport,
    takesDiagnosticVersions: textDocument?.publishDiagnostics?.versionSupport,
    // A client that cannot be told to pull again would miss what a change in another file does to this one.
    pullsDiagnostics: textDocument?.diagnostic !== undefined && workspace?.diagnostics?.refreshSupport,
    refreshesLenses: workspace?.codeLens?.refreshSupport,
    showsMarkdown: textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown),
    showsProgress: window?.workDoneProgress,
    showsFlowGraphs: hasOption("showsFlowGraphs"),
    showsStatus: hasOption("showsStatus"),
    selectsNames: hasOption("selectsNames"),
  };
}
