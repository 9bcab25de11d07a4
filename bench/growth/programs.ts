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

const inFunction = (body: string) => `export function count(words: string[], text: string, limit: number) {
  let total = 0;
  const found: string[] = [];
${body}
  return [total, found];
}`;

const LOOPS: Record<string, (index: number) => string> = {
  "`for…of`": (i) => `for (const word of words) {\n${hoistable(i)}\n}`,
  counted: (i) =>
    `for (let i = 0; i < limit; i++) {\n${i ? "" : hoistable(0).replace("word", "words[i]")}\ntotal += words[i].length;\n}`,
  "`var`": (i) => `for (var i = 0; i < limit; i++) {\nfound.push(text.split("${i}")[i]);\n}`,
  "`while`": (i) => `while (total < limit) total += text.split("${i}").length;`,
  callback: (i) => `words.forEach((word) => {\n${hoistable(i)}\n});`,
};

const EXPRESSIONS: Record<string, (size: number) => string> = {
  "terms in a sum": (size) => `word${" + text.trim()".repeat(size)}`,
  "terms in a condition": (size) => `word${lines(size, (i) => ` && text !== "${i}"`)}`,
  "links in a chain": (size) => `text${".trim()".repeat(size)} + word`,
  "items in a list": (size) => `[word${lines(size, (i) => `, text.slice(${i})`)}]`,
};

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
  ...Object.entries(LOOPS).map(([name, loop]) => ({
    name: `${name} loops in a function`,
    size: 200,
    text: (size: number) => inFunction(lines(size, loop)),
  })),
  { name: "loops in a loop", size: 199, text: (size) => inLoop("count", lines(size, LOOPS["`for…of`"])) },
  ...Object.entries(EXPRESSIONS).map(([name, expression]) => ({
    name,
    size: 500,
    text: (size: number) => inLoop("count", `${hoistable(0)}\n    total += String(${expression(size)}).length;`),
  })),
];

/** `.flow` files, each with a loop. */
export const LISTINGS: readonly Growing[] = Object.entries<(i: number, size: number) => string>({
  "one loop": (i, size) => `B${(i + 1) % size}`,
  "loops in a row": (i) => `B${i}, B${i + 1}`,
  "nested loops": (i, size) => (i < size / 2 ? `B${i + 1}` : `B${i + 1}, B${size - 1 - i}`),
  "a switch": (i, size) => (i === 0 ? Array.from({ length: size - 1 }, (_, j) => `B${j + 1}`).join(", ") : "B0"),
  "early exits": (i, size) => `B${(i + 1) % size}, B${size}`,
  "irreducible regions": (i) => [`B${i + 1}, B${i + 2}`, `B${i + 1}`, `B${i - 1}, B${i + 1}, B${i}`][i % 3],
  "jumps both ways": (i, size) => `B${i + 1}, B${(i * 7919) % size}`,
}).map(([name, targetsOf]) => ({
  name: `blocks in a listing: ${name}`,
  size: 1000,
  text: (size) => lines(size, (i) => `B${i} -> ${targetsOf(i, size)}`),
}));
