// Asks the real server about one file, as an editor would, and prints the answers.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { structuredPatch } from "diff";
import { colorsFor } from "../../server/cli/terminal";

const { bold, cyan, dim, green, red } = colorsFor(process.stdout);

const CAPABILITIES: lsp.ClientCapabilities = {
  workspace: { workspaceEdit: { documentChanges: true } },
  textDocument: {
    codeLens: {},
    diagnostic: {},
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [lsp.CodeActionKind.QuickFix] } } },
  },
};

export async function printTour(bin: string, file: string): Promise<void> {
  const server = spawn(process.execPath, [bin, "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  server.on("exit", () => connection.dispose());
  connection.listen();

  const document = TextDocument.create(pathToFileURL(file).href, "typescript", 1, readFileSync(file, "utf8"));
  const { uri, languageId, version } = document;
  const textDocument = { uri, languageId, version, text: document.getText() };
  try {
    const params = { processId: process.pid, rootUri: null, capabilities: CAPABILITIES };
    await connection.sendRequest(lsp.InitializeRequest.type, params);
    await connection.sendNotification(lsp.InitializedNotification.type, {});
    await connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument });

    // Diagnostics wait for the types. Lenses do not, so they are asked second, when they have their counts.
    const report = await connection.sendRequest(lsp.DocumentDiagnosticRequest.type, { textDocument });
    const lenses = await connection.sendRequest(lsp.CodeLensRequest.type, { textDocument });
    console.log(bold(`Lenses in ${relative(".", file)}`));
    for (const lens of lenses ?? []) printLens(document, lens);

    for (const diagnostic of report.kind === "full" ? report.items : []) {
      const context = { diagnostics: [diagnostic], only: [lsp.CodeActionKind.QuickFix] };
      const { range } = diagnostic;
      const actions = await connection.sendRequest(lsp.CodeActionRequest.type, { textDocument, range, context });
      printFinding(document, diagnostic, actions?.find(lsp.CodeAction.is));
    }
  } finally {
    server.kill();
  }
}

function printLens(document: TextDocument, { range, command }: lsp.CodeLens): void {
  const { line } = range.start;
  const source = document.getText(lsp.Range.create(line, 0, line + 1, 0)).trim();
  console.log(`${dim(String(line + 1).padStart(4))}  ${cyan(command?.title)}\n      ${source}`);
}

function printFinding(document: TextDocument, diagnostic: lsp.Diagnostic, fix: lsp.CodeAction | undefined): void {
  console.log(`\n${bold(`Line ${diagnostic.range.start.line + 1}:`)} ${lsp.Diagnostic.getMessageString(diagnostic)}`);
  if (!fix) return;

  console.log(`Quick fix: ${fix.title}`);
  const changes = fix.edit?.documentChanges?.filter(lsp.TextDocumentEdit.is) ?? [];
  const edits = changes.flatMap((change) => change.edits.filter(lsp.TextEdit.is));
  const [before, after] = [document.getText(), TextDocument.applyEdits(document, edits)];
  const { hunks } = structuredPatch("", "", before, after, "", "", { context: 1 });
  for (const line of hunks.flatMap((hunk) => hunk.lines)) {
    console.log(`  ${(line.startsWith("+") ? green : line.startsWith("-") ? red : dim)(line)}`);
  }
}
