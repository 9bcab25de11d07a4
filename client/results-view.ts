import * as vscode from "vscode";
import { type CheckFinding, type CheckResult, count, describeRank, type Location } from "../shared/check";

const VIEW = "loopInsight.results";
/** The view is hidden until this context key is set. */
const HAS_RESULTS = "loopInsight.hasResults";

export interface FolderResult {
  readonly folder: vscode.WorkspaceFolder;
  readonly result: CheckResult;
}

interface Row extends vscode.TreeItem {
  readonly children?: Row[];
}

/** The panel that lists what Analyze Workspace found. */
export class ResultsView implements vscode.Disposable {
  private rows: Row[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly view = vscode.window.createTreeView<Row>(VIEW, {
    treeDataProvider: {
      onDidChangeTreeData: this.changed.event,
      getChildren: (row) => (row ? row.children : this.rows),
      getTreeItem: (row) => row,
    },
  });

  async show(results: readonly FolderResult[]): Promise<void> {
    this.rows =
      results.length === 1 ? rowsOf(results[0]) : results.map((each) => group(each.folder.name, "", rowsOf(each)));
    const findings = results.reduce((sum, { result }) => sum + result.findings.length, 0);
    this.view.badge = { value: findings, tooltip: count(findings, "finding") };
    this.changed.fire();
    await vscode.commands.executeCommand("setContext", HAS_RESULTS, true);
    await vscode.commands.executeCommand(`${VIEW}.focus`);
  }

  dispose(): void {
    this.view.dispose();
    this.changed.dispose();
  }
}

function rowsOf({ folder, result }: FolderResult): Row[] {
  const link = (location: Location, label: string, detail: string, icon: string): Row => {
    const { file, line, column, endLine, endColumn } = location;
    const selection = new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
    return {
      label,
      description: `${file}:${line} · ${detail}`,
      iconPath: new vscode.ThemeIcon(icon),
      command: {
        title: "Open",
        command: "vscode.open",
        arguments: [vscode.Uri.joinPath(folder.uri, file), { selection }],
      },
    };
  };
  const findings = result.findings.map((each) => link(each, each.message, describeRank(each), iconOf(each)));
  const loops = result.costliestLoops.map((loop) => link(loop, loop.cost, `depth ${loop.depth}`, "sync"));
  const skipped = result.skipped.map(({ file, reason }) => ({ label: file, description: reason }));
  return [
    group(
      findings.length > 0 ? count(findings.length, "finding") : "No findings",
      `${count(result.files, "file")} checked`,
      findings,
    ),
    ...(loops.length > 0 ? [group("Costliest loops", "", loops)] : []),
    ...(skipped.length > 0 ? [group("Skipped", "", skipped)] : []),
  ];
}

function group(label: string, description: string, children: Row[]): Row {
  const { Expanded, None } = vscode.TreeItemCollapsibleState;
  return { label, description, children, collapsibleState: children.length > 0 ? Expanded : None };
}

function iconOf({ payoff }: CheckFinding): string {
  if (payoff === undefined) return "warning";
  return payoff === "high" ? "flame" : "lightbulb";
}
