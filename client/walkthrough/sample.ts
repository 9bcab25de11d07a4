import * as vscode from "vscode";

const SAMPLE = `interface Order {
  customer: string;
  total: number;
}

// Put the cursor on the underlined code and press Ctrl+. (Cmd+. on a Mac).
// Choose the fix, and type a name for the new variable.
export function urgentOrders(orders: Order[], vipIds: string[]) {
  return orders.filter((order) => new Set(vipIds).has(order.customer));
}

// This loop changes \`seen\`, so its Set has to stay. Hover over it to see why.
export function firstOrders(orders: Order[], seen: string[]) {
  const first: Order[] = [];
  for (const order of orders) {
    if (!new Set(seen).has(order.customer)) first.push(order);
    seen.push(order.customer);
  }
  return first;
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
