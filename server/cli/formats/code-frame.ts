import stringWidth from "string-width";
import type { Location } from "../../../shared/check";
import type { Lines } from "../lines";
import { type Colors, printable } from "../terminal";

/** Of a longer line, such as a minified one, only this much is shown. */
const MAX_WIDTH = 120;
const LEAD = 40;
const MAX_MARKED_LINES = 4;

/** The source at `location`, underlined, with a line on either side. */
export function codeFrame(lines: Lines, location: Location, colors: Colors): string[] {
  const lastMarked = Math.min(location.endLine, location.line + MAX_MARKED_LINES - 1);
  const gutterWidth = String(lastMarked + 1).length + 2;
  const gutter = (label: number | ""): string => colors.dim(`${String(label).padStart(gutterWidth)} │`);

  const rows: string[] = [];
  for (let line = location.line - 1; line <= lastMarked + 1; line++) {
    const text = lines.textOf(line) ?? "";
    if (text.trim() === "") continue;
    const start = line === location.line ? location.column - 1 : text.length - text.trimStart().length;
    const end = line === location.endLine ? location.endColumn - 1 : text.length;
    const [before, marked, after] = clip(text, start, end).map(visible);
    if (line < location.line || line > location.endLine) {
      rows.push(`${gutter(line)} ${colors.dim(before + marked + after)}`);
    } else {
      const underline = " ".repeat(stringWidth(before)) + colors.yellow("~".repeat(stringWidth(marked)));
      rows.push(`${gutter(line)} ${before}${marked}${after}`, `${gutter("")} ${underline}`);
    }
  }
  return rows;
}

/** The text before, in and after a range, cut to fit. */
function clip(text: string, start: number, end: number): string[] {
  const from = text.length > MAX_WIDTH ? Math.max(0, start - LEAD) : 0;
  const to = from + MAX_WIDTH;
  return [
    (from > 0 ? "…" : "") + text.slice(from, start),
    text.slice(start, Math.min(end, to)),
    text.slice(end, to) + (to < text.length ? "…" : ""),
  ];
}

function visible(text: string): string {
  return printable(text.replaceAll("\t", "    "));
}
