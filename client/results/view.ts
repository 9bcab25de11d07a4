import { posix } from "node:path";
import * as vscode from "vscode";
import { count, describeRank } from "../../shared/check";
import { describeShare } from "../../shared/cpu-share";
import { costliestFirst, type Entry, mostValuableFirst } from "../../shared/ranking";
import type { LiveList } from "./live-list";
import { COSTLIEST_LOOPS, type Sweep } from "./sweep";
import type { Item } from "./work-list";

const VIEW = "loopInsight.results";
/** The view is hidden until this context key is set. */
const HAS_RESULTS = "loopInsight.hasResults";
/** Takes the id and the URI of an item. */
const OPEN_COMMAND = "loopInsight.openItem";

interface Row extends vscode.TreeItem {
  readonly children?: Row[];
}

/** The panel that lists what Analyze Workspace found. */
export class ResultsView implements vscode.Disposable {
  private list: LiveList | undefined;
  private rows: Row[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly view = vscode.window.createTreeView<Row>(VIEW, {
    treeDataProvider: {
      onDidChangeTreeData: this.changed.event,
      getChildren: (row) => (row ? row.children : this.rows),
      getTreeItem: (row) => row,
    },
  });
  private readonly command = vscode.commands.registerCommand(OPEN_COMMAND, (id: string, uri: string) =>
    this.list?.open(id, uri),
  );

  get isShown(): boolean {
    return this.list !== undefined;
  }

  /** The view owns `list` from now on. */
  async show(list: LiveList, sweep: Sweep): Promise<void> {
    this.list?.dispose();
    this.list = list;
    list.onDidChange(() => this.draw(list.items, sweep));
    this.draw(list.items, sweep);
    await vscode.commands.executeCommand("setContext", HAS_RESULTS, true);
    // The user may well be typing by now.
    await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
  }

  dispose(): void {
    for (const part of [this.list, this.view, this.changed, this.command]) part?.dispose();
  }

  private draw(items: readonly Item[], { files, skipped }: Sweep): void {
    const work = items.filter((item) => "finding" in item).sort(mostValuableFirst);
    const loops = items.filter((item) => "loop" in item).sort(costliestFirst);
    const findings = work.filter(({ standing }) => standing === "finding").length;
    const summary = [findings > 0 ? count(findings, "finding") : "No findings"];
    if (work.length > findings) summary.push(count(work.length - findings, "suggestion"));
    const skippedRows = skipped.map(({ uri, reason }) => ({
      label: vscode.workspace.asRelativePath(uri),
      description: reason,
    }));

    const rows = [
      group("work", summary.join(", "), work.map(rowOf), `${count(files, "file")} checked`),
      ...(loops.length > 0 ? [group("loops", "Costliest loops", loops.slice(0, COSTLIEST_LOOPS).map(rowOf))] : []),
      ...(skipped.length > 0 ? [group("skipped", "Skipped", skippedRows)] : []),
    ];
    // A click on a row is lost while the tree is drawn again.
    if (JSON.stringify(rows) === JSON.stringify(this.rows)) return;
    this.rows = rows;
    this.view.badge = { value: findings, tooltip: count(findings, "finding") };
    this.changed.fire();
  }
}

function rowOf(item: Item): Row {
  const { id, uri, range } = item;
  const { label, detail, icon } =
    "loop" in item
      ? {
          label: item.loop.cost,
          detail: [describeShare(item.loop.cpuShare), `depth ${item.loop.depth}`].filter(Boolean).join(" · "),
          icon: "sync",
        }
      : lookOf(item);
  const place = `${vscode.workspace.asRelativePath(vscode.Uri.parse(uri))}:${range.start.line + 1}`;
  return {
    id,
    // A long message pushes the description out of sight, and many rows have the same message.
    label: `${posix.basename(place)} · ${label}`,
    description: `${detail} · ${place}`,
    tooltip: `${label}\n${place} · ${detail}`,
    iconPath: new vscode.ThemeIcon(icon),
    command: { title: "Open", command: OPEN_COMMAND, arguments: [id, uri] },
  };
}

function lookOf({ finding, standing }: Entry): { label: string; detail: string; icon: string } {
  const { message: label, payoff } = finding;
  if (standing === "suggestion") return { label, detail: `suggestion · ${describeRank(finding)}`, icon: "comment" };
  return {
    label,
    detail: describeRank(finding),
    icon: !payoff ? "warning" : payoff === "high" ? "flame" : "lightbulb",
  };
}

function group(id: string, label: string, children: Row[], description?: string): Row {
  const { Expanded, None } = vscode.TreeItemCollapsibleState;
  return { id, label, description, children, collapsibleState: children.length > 0 ? Expanded : None };
}
