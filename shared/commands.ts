/** The commands that the VS Code client runs. */
export const CLIENT_COMMANDS = {
  toggleCodeLens: "loopInsight.toggleCodeLens",
  hoistAll: "loopInsight.hoistAll",
  restartServer: "loopInsight.restartServer",
  showLog: "loopInsight.showLog",
  openSample: "loopInsight.openSample",
  analyzeWorkspace: "loopInsight.analyzeWorkspace",
  /** From the explorer, the arguments are the URI that was clicked and all that are selected. */
  loadProfile: "loopInsight.loadProfile",
  clearProfile: "loopInsight.clearProfile",
  /** From a lens, the arguments are the document's URI and the position of the loop. */
  showFlowGraph: "loopInsight.showFlowGraph",
  showFlowListing: "loopInsight.showFlowListing",
} as const;

/** The VS Code client runs it after a fix. It takes a `NewName`, and so is not in the palette. */
export const SELECT_NAME_COMMAND = "loopInsight.selectName";

/** The commands that the server runs, for any client, through `workspace/executeCommand`. */
export const SERVER_COMMANDS = {
  /** Takes a document's URI and a position, and shows the hover there as a message. */
  explainLoop: "loopInsight.explainLoop",
  /** Takes a document's URI, and asks the client to apply hoist-all to it. */
  hoistAllInDocument: "loopInsight.hoistAllInDocument",
  /** Carries a fix for clients whose code actions are commands. Its arguments are for the server alone. */
  applyFix: "loopInsight.applyFix",
} as const;

export const HOIST_ALL_KIND = "source.hoistAll.loopInsight";
export const DIAGNOSTIC_SOURCE = "loop-insight";
