import assert from "node:assert/strict";
import { DiagnosticSeverity, type PublishDiagnosticsParams } from "vscode-languageserver/node";
import { Folder } from "../support/folder";
import { type ClientOptions, type Editor, LspClient } from "../support/lsp-client";

/** A small library makes each start of a server a good deal faster. */
export const OPTIONS = { strict: true, target: "es2022", lib: ["es2022"], module: "preserve", types: [] };
export const TSCONFIG = { "tsconfig.json": { compilerOptions: OPTIONS } };

/** One loop, with one safe hoist of high payoff as long as `ids` is an array. */
export const countKnown = (idsType = "string[]") => `export function countKnown(users: string[], ids: ${idsType}) {
  let total = 0;
  for (const user of users) {
    if (new Set(ids).has(user)) total++;
  }
  return total;
}
`;

/** Call it in a `describe`. The result starts a server in a new folder; both go when the test ends. */
export function servers() {
  const started: { client: LspClient; folder: Folder }[] = [];
  afterEach(async () => {
    for (const { client, folder } of started.splice(0)) {
      const exitCode = await client.stop();
      folder.remove();
      assert.deepEqual({ exitCode, errors: client.errors }, { exitCode: 0, errors: [] });
    }
  });
  return async (files: Record<string, string | object> = TSCONFIG, options: Partial<ClientOptions> = {}) => {
    const folder = new Folder(files);
    const client = await LspClient.start({ root: folder.root, ...options });
    started.push({ client, folder });
    return { client, folder };
  };
}

export async function hasSafeHoist(editor: Editor): Promise<boolean> {
  return (await editor.diagnostics()).some(isSafeAndHigh);
}

/** Waits until the server, unasked, says from now on that the document has such a hoist, or that it has none. */
export async function untilSafeHoist(client: LspClient, editor: Editor, isThere: boolean): Promise<void> {
  const test = ({ uri, diagnostics }: PublishDiagnosticsParams) =>
    uri === editor.uri && diagnostics.some(isSafeAndHigh) === isThere;
  const published = client.all<PublishDiagnosticsParams>("textDocument/publishDiagnostics");
  const last = published.findLast(({ uri }) => uri === editor.uri);
  if (!last || !test(last)) await client.waitFor("textDocument/publishDiagnostics", test, client.received.length);
}

function isSafeAndHigh({ severity }: { severity?: DiagnosticSeverity }): boolean {
  return severity === DiagnosticSeverity.Information;
}
