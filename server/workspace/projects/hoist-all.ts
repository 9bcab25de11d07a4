import { applyEdits, type TextEdit } from "../../edits/text-edit";
import type { HoistRound } from "../../report/report";
import type { HoistAll } from "../answers";

/** Each round moves one more link of a chain of invariants. The cap only guards against fixes that undo each other. */
const MAX_ROUNDS = 50;

export function hoistAll(original: string, roundFor: (text: string, round: number) => HoistRound): HoistAll {
  let all: HoistAll = { count: 0, assumptions: [], edits: [] };
  let text = original;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { count, assumptions, edits } = roundFor(text, round);
    if (count === 0) break;
    text = applyEdits(text, edits);
    all = {
      count: all.count + count,
      assumptions: [...all.assumptions, ...assumptions],
      edits: composeEdits(all.edits, edits, text),
    };
  }
  return all;
}

/** One list of edits with the effect of `first` and then `second`, which together give `result`. */
export function composeEdits(first: readonly TextEdit[], second: readonly TextEdit[], result: string): TextEdit[] {
  // Both lists are laid over the text between them. Those that touch there become one edit.
  let shift = 0;
  const marks = [
    ...first.map((edit) => {
      const start = edit.start + shift;
      shift += growthOf(edit);
      return { start, end: start + edit.text.length, grewBefore: growthOf(edit), growsAfter: 0 };
    }),
    ...second.map((edit) => ({ start: edit.start, end: edit.end, grewBefore: 0, growsAfter: growthOf(edit) })),
  ].sort((a, b) => a.start - b.start);

  const edits: TextEdit[] = [];
  let [grown, grows] = [0, 0];
  for (let index = 0; index < marks.length;) {
    const { start } = marks[index];
    const [from, resultFrom] = [start - grown, start + grows];
    let end = start;
    for (; index < marks.length && marks[index].start <= end; index++) {
      end = Math.max(end, marks[index].end);
      grown += marks[index].grewBefore;
      grows += marks[index].growsAfter;
    }
    edits.push({ start: from, end: end - grown, text: result.slice(resultFrom, end + grows) });
  }
  return edits;
}

function growthOf({ start, end, text }: TextEdit): number {
  return text.length - (end - start);
}
