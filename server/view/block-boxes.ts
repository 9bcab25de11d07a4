import { type CodeLine, type Fragment, shortened, textOf } from "../flow/listing";
import type { BlockId } from "../graph/graph";
import type { Box, Invariant, Line, Run } from "./diagram";
import type { Facts } from "./facts";
import { plainTextOf } from "./metrics";

/** How much of a block's code its box shows. */
export interface Detail {
  readonly lines: number;
  readonly columns: number;
}

export const FULL: Detail = { lines: 10, columns: 64 };
export const BRIEF: Detail = { lines: 1, columns: 34 };

const MAX_NAME_LENGTH = 40;
const MAX_TOOLTIP_LINES = 30;

export const idOf = (block: BlockId): string => `block-${block}`;

export function boxOf(facts: Facts, invariants: readonly Invariant[], block: BlockId, detail: Detail): Box {
  const { name, lines, span } = facts.listing.blocks[block];
  const all = lines.map((line) => runsOf(line, invariants, detail.columns));
  const shown = detail.lines === 1 ? all.slice(0, 1) : abridged(all, detail.lines);
  const code = lines.map(textOf);
  const isCut = code.some((text, index) => text !== plainTextOf(shown[index] ?? []));
  return {
    id: idOf(block),
    name: clipped(name),
    lines: shown,
    tooltip: isCut ? code.slice(0, MAX_TOOLTIP_LINES) : undefined,
    span,
    blocks: [block],
    ...roleOf(facts, block),
  };
}

export function clipped(name: string): string {
  return shortened([{ text: name }], MAX_NAME_LENGTH)
    .map(({ text }) => text)
    .join("");
}

function roleOf({ graph, loopNest }: Facts, block: BlockId): Pick<Box, "kind" | "badge" | "hue"> {
  const headed = loopNest.loopHeadedBy(block);
  if (headed) return { kind: "header", badge: "header", hue: headed.depth - 1 };
  const next = loopNest.loopHeadedBy(graph.successors[block][0]);
  return next?.preheader === block ? { kind: "preheader", badge: "preheader", hue: next.depth - 1 } : { kind: "block" };
}

/** Keeps the first lines, those with an invariant, and the last, which decides where control goes. */
function abridged(lines: readonly Line[], limit: number): readonly Line[] {
  if (lines.length <= limit) return lines;
  const shown: Line[] = [];
  let skipped = 0;
  for (const [index, line] of lines.entries()) {
    const isWanted = shown.length < 3 * limit && line.some(({ invariant }) => invariant);
    if (index < limit - 3 || index === lines.length - 1 || isWanted) {
      if (skipped > 0) shown.push([{ text: `… ${skipped} more`, style: "aside" }]);
      shown.push(line);
      skipped = 0;
    } else {
      skipped++;
    }
  }
  return shown;
}

const KEYWORDS =
  "as async await case catch class const delete enum export extends false for function in instanceof let new null of " +
  "return super switch this throw true typeof undefined using var void yield";

/** Good enough for colours, and it works on the text of a .flow file too, which may be in any language. */
const TOKEN = new RegExp(
  [
    String.raw`(?<string>(["'${"`"}])(?:\\.|(?!\2).)*\2?)`,
    String.raw`(?<keyword>(?<![\w$]|[^.]\.)(?:${KEYWORDS.replaceAll(" ", "|")})(?![\w$]))`,
    String.raw`(?<number>(?<![\w$])\d[\w.]*)`,
  ].join("|"),
  "g",
);
const STYLES = ["string", "keyword", "number"] as const;

function runsOf(line: CodeLine, invariants: readonly Invariant[], columns: number): Line {
  const inLine = invariants.filter(({ span }) => span.start < line.span.end && line.span.start < span.end);
  // A line is cut short only where that hides no invariant.
  const fragments = inLine.length > 0 && columns === FULL.columns ? line.fragments : shortened(line.fragments, columns);
  const text = fragments.map((fragment) => fragment.text).join("");
  const marks = marksOf(fragments, inLine);
  const styles = new Array<Run["style"]>(text.length);
  for (const { index, 0: token, groups } of text.matchAll(TOKEN)) {
    const style = STYLES.find((name) => groups?.[name]);
    styles.fill(style, index, index + token.length);
  }

  const runs: Run[] = [];
  for (let start = 0, end = 1; start < text.length; end++) {
    if (end < text.length && styles[end] === styles[start] && marks[end] === marks[start]) continue;
    runs.push({ text: text.slice(start, end), style: styles[start], invariant: marks[start] });
    start = end;
  }
  return runs;
}

/** The invariant that each character is part of. Text of our own is part of the one that surrounds it. */
function marksOf(fragments: readonly Fragment[], invariants: readonly Invariant[]): (Invariant | undefined)[] {
  const at = (offset: number): Invariant | undefined =>
    invariants.find(({ span }) => span.start <= offset && offset < span.end);
  const marks = fragments.flatMap(({ text, start }) =>
    Array.from({ length: text.length }, (_, index) => (start === undefined ? undefined : at(start + index))),
  );
  for (const invariant of invariants.filter((invariant) => marks.includes(invariant))) {
    marks.fill(invariant, marks.indexOf(invariant), marks.lastIndexOf(invariant));
  }
  return marks;
}
