import type { TextEdit } from "../edits/text-edit";
import { textOf } from "../flow/listing";
import type { FileListing } from "../flow/read-listing";
import type { SplitGraph } from "../graph/node-splitting";

/** Renames the targets that now lead to a copy, and adds the copies at the end. All else in the text stays. */
export function editsForSplit(
  text: string,
  { graph: before, blocks }: FileListing,
  takenNames: ReadonlySet<string>,
  { graph, originals }: SplitGraph,
): TextEdit[] {
  const taken = new Set(takenNames);
  const names = originals.map((original, block) => {
    const { name } = blocks[original];
    if (block === original) return name;
    let number = 2;
    while (taken.has(`${name}.${number}`)) number++;
    taken.add(`${name}.${number}`);
    return `${name}.${number}`;
  });

  const renamings = blocks.flatMap(({ targets }, block) => {
    const newNames = new Map(
      before.successors[block].map((to, place) => [names[to], names[graph.successors[block][place]]]),
    );
    return targets.flatMap(({ start, end, text: name }) => {
      const newName = newNames.get(name) ?? name;
      return newName === name ? [] : [{ start, end, text: newName }];
    });
  });

  const lines = [...originals.keys()]
    .slice(before.size)
    .flatMap((copy) => [
      `${names[copy]} -> ${graph.successors[copy].map((to) => names[to]).join(", ")}`,
      ...blocks[originals[copy]].lines.map((line) => `  | ${textOf(line)}`),
    ]);
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const added = /[\r\n]$/.test(text) ? lines.join(lineEnd) + lineEnd : lineEnd + lines.join(lineEnd);
  return [...renamings.sort((a, b) => a.start - b.start), { start: text.length, end: text.length, text: added }];
}
