/** What a client may send with `initialize`. */
export interface InitializationOptions {
  /** Whether the client runs `CLIENT_COMMANDS.showFlowGraph`. If not, a click on a lens explains the loop. */
  readonly showsFlowGraphs?: boolean;
}
