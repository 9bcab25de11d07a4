import * as vscode from "vscode";
import { type LanguageClient, State } from "vscode-languageclient/node";
import { CLIENT_COMMANDS } from "../shared/commands";
import { PROFILE_REQUEST, type ProfileAnswer } from "../shared/cpu-share";

/** "Clear CPU Profile" is hidden until this context key is set. */
const HAS_PROFILE = "loopInsight.hasProfile";

/** The CPU profiles that the user has loaded. */
export class Profiles implements vscode.Disposable {
  paths: readonly string[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly parts: vscode.Disposable;

  constructor(private readonly client: LanguageClient) {
    this.parts = vscode.Disposable.from(
      this.changed,
      vscode.commands.registerCommand(CLIENT_COMMANDS.loadProfile, (clicked?: vscode.Uri, selected?: vscode.Uri[]) =>
        this.load(Array.isArray(selected) && selected.length > 0 ? selected : clicked && [clicked]),
      ),
      vscode.commands.registerCommand(CLIENT_COMMANDS.clearProfile, () => this.use([])),
      // A server that has been restarted knows of none.
      client.onDidChangeState(
        ({ newState }) => newState === State.Running && this.paths.length > 0 && void this.use(this.paths),
      ),
    );
  }

  dispose(): void {
    this.parts.dispose();
  }

  private async load(given: readonly vscode.Uri[] | undefined): Promise<void> {
    const dialog = { title: "Load CPU Profile", canSelectMany: true, filters: { "CPU profiles": ["cpuprofile"] } };
    const uris = given ?? (await vscode.window.showOpenDialog(dialog));
    if (uris?.length) await this.use(uris.map(({ fsPath }) => fsPath));
  }

  private async use(paths: readonly string[]): Promise<void> {
    const roots = vscode.workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [];
    const { isLoaded, message } = await this.client.sendRequest<ProfileAnswer>(PROFILE_REQUEST, { paths, roots });
    // A notification makes a link of `[text](target)`, and the message holds the names of files.
    const text = message.replaceAll("](", "]\u200b(");
    if (paths.length > 0 && !isLoaded) return void vscode.window.showErrorMessage(text);
    if (isLoaded) void vscode.window.showInformationMessage(text);
    this.paths = paths;
    await vscode.commands.executeCommand("setContext", HAS_PROFILE, isLoaded);
    this.changed.fire();
  }
}
