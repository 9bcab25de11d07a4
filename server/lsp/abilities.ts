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
    | "takesDiagnosticVersions"
    | "pullsDiagnostics"
    | "refreshesDiagnostics"
    | "refreshesLenses"
    | "showsMarkdown"
    | "showsProgress"
    | "showsFlowGraphs",
    boolean | undefined
  >
>;

export function abilitiesOf({ capabilities, initializationOptions }: InitializeParams): Abilities {
  const { workspace, textDocument, window } = capabilities;
  return {
    answersConfiguration: workspace?.configuration,
    registersConfiguration: workspace?.didChangeConfiguration?.dynamicRegistration,
    registersWatchers: workspace?.didChangeWatchedFiles?.dynamicRegistration,
    reportsFolders: workspace?.workspaceFolders,
    appliesEdits: workspace?.applyEdit,
    takesVersionedEdits: workspace?.workspaceEdit?.documentChanges,
    takesSnippets: workspace?.workspaceEdit?.documentChanges && workspace.workspaceEdit.snippetEditSupport,
    takesActionLiterals: textDocument?.codeAction?.codeActionLiteralSupport !== undefined,
    takesPreferredActions: textDocument?.codeAction?.isPreferredSupport,
    takesDiagnosticVersions: textDocument?.publishDiagnostics?.versionSupport,
    pullsDiagnostics: textDocument?.diagnostic !== undefined,
    refreshesDiagnostics: workspace?.diagnostics?.refreshSupport,
    refreshesLenses: workspace?.codeLens?.refreshSupport,
    showsMarkdown: textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown),
    showsProgress: window?.workDoneProgress,
    showsFlowGraphs: member(initializationOptions, "showsFlowGraphs" satisfies keyof InitializationOptions) === true,
  };
}
