// The state of the list that Analyze Workspace makes. It knows nothing of the editor.
import type { Position } from "../../shared/flow-view";
import type { Range, Report } from "./reports";

export type Item = Report & {
  /** It stays the same for as long as the report does, so that the row keeps its selection. */
  readonly id: string;
  readonly uri: string;
};

/** A change to a document, in the positions of the text before it. */
export interface Change {
  readonly range: Range;
  readonly text: string;
}

/** Counts on from one list to the next, or the view would keep its selection on an unrelated row. */
let lastId = 0;

export class WorkList {
  /** A file stays when its last item goes, since an undo may bring that back. */
  private readonly byUri = new Map<string, readonly Item[]>();

  get items(): Item[] {
    return [...this.byUri.values()].flat();
  }

  has(uri: string): boolean {
    return this.byUri.has(uri);
  }

  /** Makes `reports` all that is listed for a file. */
  set(uri: string, reports: readonly Report[]): void {
    const ids = new Map(this.byUri.get(uri)?.map((item) => [keyOf(item), item.id]));
    const items = reports.map((report) => {
      const id = ids.get(keyOf(report)) ?? String(++lastId);
      ids.delete(keyOf(report));
      return { ...report, id, uri };
    });
    this.byUri.set(uri, items);
  }

  /** Moves a file's items with their code, and drops those whose code is changed. Each change follows the last. */
  follow(uri: string, changes: readonly Change[]): void {
    const items = this.byUri.get(uri)?.flatMap((item) => {
      const range = changes.reduce<Range | undefined>(
        (moved, change) => moved && rangeAfter(moved, change),
        item.range,
      );
      return range ? { ...item, range } : [];
    });
    if (items) this.byUri.set(uri, items);
  }
}

function keyOf(report: Report): string {
  const { line, character } = report.range.start;
  return `${line}:${character} ${"loop" in report ? "" : report.finding.rule}`;
}

function rangeAfter({ start, end }: Range, change: Change): Range | undefined {
  if (isAtOrBefore(end, change.range.start)) return { start, end };
  if (!isAtOrBefore(change.range.end, start)) return undefined;
  return { start: positionAfter(start, change), end: positionAfter(end, change) };
}

/** For a position that follows the change. */
function positionAfter({ line, character }: Position, { range: { start, end }, text }: Change): Position {
  const lines = text.split(/\r\n?|\n/);
  const lastLength = lines[lines.length - 1].length;
  const newEnd = {
    line: start.line + lines.length - 1,
    character: lastLength + (lines.length === 1 ? start.character : 0),
  };
  return {
    line: line + newEnd.line - end.line,
    character: line === end.line ? character + newEnd.character - end.character : character,
  };
}

function isAtOrBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character <= b.character);
}
