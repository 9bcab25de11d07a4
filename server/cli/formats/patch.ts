import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { decode } from "../../workspace/files/encoding";
import { displayPath } from "../files";
import type { Change } from "../fix";
import { type Colors, printable } from "../terminal";

/** A patch for `git apply`. Git compares bytes, so this does too, whatever the encoding of the file. */
export function exactPatch(change: Change): Buffer {
  const patch = unifiedDiff(change, (bytes) => bytes.toString("latin1"));
  return Buffer.from(patch, "latin1");
}

/** The same patch for a terminal, where raw bytes could be taken for commands. */
export function readablePatch(change: Change, colors: Colors): string {
  const styles: Record<string, (text: string) => string> = { "+": colors.green, "-": colors.red, "@": colors.cyan };
  return unifiedDiff(change, (bytes) => decode(bytes).text)
    .split(/\r?\n/)
    .map((line, index) => (index < 2 ? colors.bold : (styles[line[0]] ?? String))(printable(line, "\t")))
    .join("\n");
}

function unifiedDiff({ fileName, before, after }: Change, read: (bytes: Buffer) => string): string {
  const file = displayPath(fileName);
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(`a/${file}`, `b/${file}`, read(before), read(after), undefined, undefined, options);
}
