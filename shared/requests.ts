import type { Position } from "./flow-view";

/** What a client may send with `initialize`. */
export interface InitializationOptions {
  /** Whether the client runs `CLIENT_COMMANDS.showFlowGraph`. If not, a click on a lens explains the loop. */
  readonly showsFlowGraphs?: boolean;
  /** Whether the client wants `STATUS_NOTIFICATION`. */
  readonly showsStatus?: boolean;
  /** Whether the client runs `SELECT_NAME_COMMAND`. It is then VS Code, under whatever name. */
  readonly selectsNames?: boolean;
}

/** The name that a fix has introduced, and where it stands once the fix is made. */
export interface NewName {
  readonly uri: string;
  readonly name: string;
  readonly starts: readonly Position[];
}
