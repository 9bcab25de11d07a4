/** A program that grows in one way only. Each has something to hoist, so that no analysis can stop early. */
export interface Growing {
  readonly name: string;
  readonly size: number;
  text(size: number): string;
}

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

const inLoop = (name: string, body: string) => `export function ${name}(words: string[], text: string, limit: number) {
  let total = 0;
  for (const word of words) {
${body}
  }
  return total;
}`;

const hoistable = (index: number) => `    if (text.split("${index}").includes(word)) total++;`;

export const PROGRAMS: readonly Growing[] = [
  {
    name: "functions in a file",
    size: 50,
    text: (size) => lines(size, (i) => inLoop(`count${i}`, hoistable(i))),
  },
  {
    name: "blocks in a function",
    size: 800,
    text: (size) =>
      inLoop(
        "count",
        `${hoistable(0)}\n${lines(size / 2, (i) => `    if (word.length > ${i}) total += word.length;`)}`,
      ),
  },
  {
    name: "candidates in a loop",
    size: 200,
    text: (size) => inLoop("count", lines(size, hoistable)),
  },
  {
    name: "depth of calls",
    size: 200,
    text: (size) =>
      [
        lines(size, (i) => `function step${i}(n: number): number {\n  return ${i ? `step${i - 1}(n)` : "n"} + 1;\n}`),
        inLoop("count", `${hoistable(0)}\n    total += step${size - 1}(limit);`),
      ].join("\n"),
  },
];
