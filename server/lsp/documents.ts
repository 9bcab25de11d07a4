import { URI } from "vscode-uri";
import type { OpenDocument } from "./open-document";

/** The open documents. A client may spell one file's URI in several ways: `C:` and `c%3A` are the same drive. */
export class Documents {
  private readonly byUri = new Map<string, OpenDocument>();

  get(uri: string): OpenDocument | undefined {
    return this.byUri.get(canonical(uri));
  }

  add(document: OpenDocument): void {
    this.byUri.set(canonical(document.uri), document);
  }

  delete(uri: string): void {
    this.byUri.delete(canonical(uri));
  }

  clear(): void {
    this.byUri.clear();
  }

  values(): Iterable<OpenDocument> {
    return this.byUri.values();
  }
}

function canonical(uri: string): string {
  return uri.startsWith("file:") ? URI.parse(uri).toString() : uri;
}
