import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { URI } from "vscode-uri";
import { extensionOf, isLanguage, languageOf } from "../workspace/languages";

/** A folder that does not exist, for the documents that are not files. */
const NOWHERE = resolve("/loop-insight-unsaved");

export function pathOf(uri: string): string | undefined {
  const parsed = uri.startsWith("file:") ? URI.parse(uri) : undefined;
  return parsed?.fsPath;
}

export function uriOf(path: string): string {
  return URI.file(path).toString();
}

/** The name under which the workspace knows a document. Undefined unless it is TypeScript, JavaScript or a component. */
export function fileNameOf({ uri, languageId }: { uri: string; languageId: string }): string | undefined {
  const path = pathOf(uri);
  if (path !== undefined && languageOf(path)) return path;
  // The compiler goes by the extension, which a script with a shebang or an untitled document lacks.
  const language = isLanguage(languageId) ? languageId : languageOf(uri);
  if (!language) return undefined;
  const stem = path ?? resolve(NOWHERE, createHash("sha256").update(uri).digest("hex").slice(0, 16));
  return stem + extensionOf(language);
}
