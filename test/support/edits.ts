// What must be true of the text of any fix, whatever the program does.
import ts from "typescript";
import { findAll } from "../../server/syntax/nodes";
import { isFirstOnLine } from "../../server/edits/layout";
import type { TextEdit } from "../../server/edits/text-edit";

/** Why an editor could not take these edits, if it could not. */
export function flawOfEdits(edits: readonly TextEdit[]): string | undefined {
  if (edits.length === 0) return "has no edits";
  if (edits.some(({ start, end }, i) => end < start || (i > 0 && start <= edits[i - 1].end))) {
    return "has edits that touch, overlap or are out of order";
  }
  const names = new Set(
    edits.flatMap(({ text, newNames = [] }) => newNames.map(({ start, end }) => text.slice(start, end))),
  );
  if (names.size > 1) return `marks several texts as its new name: ${[...names].join(", ")}`;
}

/** What an edit has spoilt in the looks of a file, if anything. */
export function flawOfLayout(before: ts.SourceFile, after: ts.SourceFile): string | undefined {
  const kept = commentsOf(after);
  const lost = [...commentsOf(before)].find((comment) => !kept.has(comment));
  if (lost) return `loses the comment ${lost}`;
  const isSpaced = ({ text }: ts.SourceFile) => /^\t* +[^ *]/m.test(text);
  if (/^\t/m.test(before.text) && !isSpaced(before) && isSpaced(after)) return "indents with spaces";
  const isNeedless = (end: number) => !/^\s*[([`+-]/.test(after.text.slice(end));
  if (semicolonsOf(before).length === 0 && semicolonsOf(after).some(isNeedless)) return "adds a needless semicolon";
  return BLEMISHES.find(([pattern]) => pattern.test(after.text) && !pattern.test(before.text))?.[1];
}

/** What an edit must not bring into a file that is free of it. */
const BLEMISHES: [RegExp, string][] = [
  [/(?<!\r)\n/, "brings in a bare LF"],
  [/\r/, "brings in a CR"],
  [/^ *\t/m, "indents with a tab"],
  [/[ \t]$/m, "leaves white space at the end of a line"],
];

/** Where statements end in one. Code without semicolons has them too, at the start of a line. */
function semicolonsOf(file: ts.SourceFile): number[] {
  const ends = findAll(file, ts.isStatement).map(({ end }) => end);
  return ends.filter((end) => file.text[end - 1] === ";" && !isFirstOnLine(file.text, end - 1));
}

/** Without their indentation, which changes when they move. */
function commentsOf(file: ts.SourceFile): Set<string> {
  const comments = new Set<string>();
  if (!/\/[/*]/.test(file.text)) return comments;
  const add = (start: number, end: number) => void comments.add(file.text.slice(start, end).replace(/\n\s*/g, "\n"));
  const visit = (node: ts.Node) => {
    // A semicolon is no node, and may stand lines after its statement.
    const beforeSemicolon = file.text[node.end - 1] === ";" ? node.getLastToken(file)?.pos : undefined;
    for (const position of [node.pos, beforeSemicolon ?? node.end, node.end]) {
      ts.forEachLeadingCommentRange(file.text, position, add);
      ts.forEachTrailingCommentRange(file.text, position, add);
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return comments;
}
