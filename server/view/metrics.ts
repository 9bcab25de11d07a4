// The sizes of text and boxes, in pixels. The layout and the drawing must agree on them.
import stringWidth from "string-width";
import { FONT_SIZE } from "../../shared/diagram-style";
import type { Box, Line } from "./diagram";

export const PADDING = 9;
export const TITLE_HEIGHT = 20;
export const LINE_HEIGHT = 17;

/** Controls, marks that break or reorder a line, and what XML cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061C\u200E\u200F\u2028-\u202E\u2066-\u2069\uFFFE\uFFFF]/gu;

export function visible(text: string): string {
  return text.replaceAll("\t", " ").replace(UNPRINTABLE, "\uFFFD");
}

export function widthOf(text: string, font: keyof typeof FONT_SIZE): number {
  return stringWidth(visible(text)) * FONT_SIZE[font] * 0.6;
}

export function plainTextOf(line: Line): string {
  return line.map(({ text }) => text).join("");
}

export function titleOf({ name, badge }: Box): string {
  return [name, badge].filter(Boolean).join("  ");
}

export function sizeOf(box: Box): { width: number; height: number } {
  const widths = [widthOf(titleOf(box), "small"), ...box.lines.map((line) => widthOf(plainTextOf(line), "code"))];
  const height = TITLE_HEIGHT + box.lines.length * LINE_HEIGHT + (box.lines.length > 0 ? 4 : 2);
  return { width: Math.ceil(Math.max(18, ...widths)) + 2 * PADDING, height };
}
