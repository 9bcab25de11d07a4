import { type Position, type Range, TextDocumentContentChangeEvent } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../report/report";
import { fileNameOf } from "./file-names";
import type { Folder } from "./folders";

/** A document in the editor, with the conversions between its positions and our offsets. */
export class OpenDocument {
  /** Under which the workspace knows it. Undefined unless it is TypeScript, JavaScript or a component. */
  readonly fileName: string | undefined;
  private content: TextDocument;

  constructor(
    readonly uri: string,
    readonly languageId: string,
    version: number,
    text: string,
    /** Undefined unless the document is a file. */
    readonly folder?: Folder,
  ) {
    const fileName = fileNameOf({ uri, languageId });
    this.fileName = fileName && (folder?.toReal(fileName) ?? fileName);
    this.content = TextDocument.create(uri, languageId, version, text);
  }

  get version(): number {
    return this.content.version;
  }

  get text(): string {
    return this.content.getText();
  }

  apply(changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    for (const change of changes) {
      const mayJoinLineEnds = TextDocumentContentChangeEvent.isIncremental(change) && this.touchesLoneCr(change);
      TextDocument.update(this.content, [change], version);
      // The library goes on counting two line ends when an edit brings a CR and an LF together.
      if (mayJoinLineEnds) this.content = TextDocument.create(this.uri, this.languageId, version, this.text);
    }
    TextDocument.update(this.content, [], version);
  }

  offsetAt(position: Position): number {
    return this.content.offsetAt(position);
  }

  spanOf({ start, end }: Range): Span {
    const [from, to] = [this.offsetAt(start), this.offsetAt(end)];
    return { start: Math.min(from, to), end: Math.max(from, to) };
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.content.positionAt(start), end: this.content.positionAt(end) };
  }

  private touchesLoneCr({ range, text }: { range: Range; text: string }): boolean {
    return text.endsWith("\r") || this.text[this.spanOf(range).start - 1] === "\r";
  }
}
