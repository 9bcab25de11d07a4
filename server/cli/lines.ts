import type { Location } from "../../shared/check";
import type { Span } from "../report/report";

/** The lines of a file, split where editors split them. */
export class Lines {
  private readonly starts = [0];

  constructor(
    private readonly file: string,
    readonly text: string,
  ) {
    for (const match of text.matchAll(/\r\n?|\n/g)) this.starts.push(match.index + match[0].length);
  }

  locate(span: Span): Location {
    const [line, endLine] = [this.lineAt(span.start), this.lineAt(span.end)];
    const column = span.start - this.starts[line - 1] + 1;
    return { file: this.file, line, column, endLine, endColumn: span.end - this.starts[endLine - 1] + 1 };
  }

  spanOf({ line, column, endLine, endColumn }: Location): Span {
    return { start: this.starts[line - 1] + column - 1, end: this.starts[endLine - 1] + endColumn - 1 };
  }

  /** Counts from 1. Undefined outside the file. */
  textOf(line: number): string | undefined {
    if (line < 1 || line > this.starts.length) return undefined;
    return this.text.slice(this.starts[line - 1], this.starts[line]).replace(/\r?\n?$/, "");
  }

  private lineAt(offset: number): number {
    let [low, high] = [1, this.starts.length];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.starts[middle - 1] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
