import * as vscode from "vscode";

/** Its lines are short, since it opens in half a window. */
const SAMPLE = `// On the underlined code, press Ctrl+.
// (Cmd+. on a Mac), choose the fix, and
// type a name for the new variable.
export function urgent(
  customers: string[],
  vipIds: string[],
) {
  return customers.filter((id) =>
    new Set(vipIds).has(id),
  );
}

// This loop changes \`seen\`, so its Set has
// to stay. Hover over it to see why.
export function firstTimers(
  customers: string[],
  seen: string[],
) {
  let count = 0;
  for (const id of customers) {
    if (!new Set(seen).has(id)) count++;
    seen.push(id);
  }
  return count;
}
`;

/** In an untitled document beside the walkthrough, so that it needs no folder and leaves no file behind. */
export async function openSample(): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: "typescript", content: SAMPLE });
  const start = document.positionAt(SAMPLE.indexOf("new Set"));
  await vscode.window.showTextDocument(document, {
    viewColumn: vscode.ViewColumn.Beside,
    selection: new vscode.Range(start, start),
  });
}
