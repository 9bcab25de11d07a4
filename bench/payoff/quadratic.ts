// How much faster the fixes of quadratic loops make them, at several sizes.
import { printTable, rounded } from "../figures";
import { measureProgram } from "./speed-up";

const SIZES = [10, 100, 1000];

/** The rule, a name for the row, and the body of a function with the work to be saved between ⟦ and ⟧. */
const ROWS = [
  ["keyed-search", "`find`", "return ids.map((id) => ⟦users.find((user) => user.id === id)⟧?.age);"],
  ["keyed-search", "`some`", "return ids.filter((id) => ⟦users.some((user) => user.id === id)⟧);"],
  ["keyed-search", "`filter`", "return ids.map((id) => ⟦users.filter((user) => user.id === id)⟧.length);"],
  [
    "growing-search",
    "`includes` and `push`",
    "const all: string[] = []; for (const id of ids) if (!⟦all.includes(id)⟧) all.push(id); return all;",
  ],
  ["growing-search", "`indexOf(x) === i`", "return ids.filter((id, index) => ⟦ids.indexOf(id)⟧ === index);"],
  ["copied-accumulator", "`[...all, x]`", "return ids.reduce<string[]>((all, id) => ⟦[...all, id]⟧, []);"],
  [
    "copied-accumulator",
    "`{ ...all, [k]: v }`",
    "return ids.reduce<Record<string, number>>((all, id) => (⟦{ ...all, [id]: 1 }⟧), {});",
  ],
  ["sort-key", "`Date.parse`", "return users.toSorted((a, b) => ⟦Date.parse(a.born) - Date.parse(b.born)⟧);"],
  [
    "sort-key",
    "`Date.parse`, in place",
    "const copy = [...users]; return copy.sort((a, b) => ⟦Date.parse(a.born) - Date.parse(b.born)⟧);",
  ],
  [
    "sort-key",
    "`toLowerCase`",
    "return users.toSorted((a, b) => ⟦a.name.toLowerCase().localeCompare(b.name.toLowerCase())⟧);",
  ],
  [
    "shared-formatter",
    "a number",
    'return users.map((user) => ⟦user.age.toLocaleString("en-US", { style: "percent" })⟧);',
  ],
  [
    "array-queue",
    "`shift`, with 100 times as many",
    "const queue = [...many]; let sum = 0; while (queue.length > 0) sum += ⟦queue.shift()⟧!; return sum;",
  ],
];

const HEAD = `export function run({ ids, users, many }: {
  ids: string[]; users: { id: string; name: string; born: string; age: number }[]; many: number[];
})`;

function createInput(size: number) {
  const users = Array.from({ length: size }, (_, i) => ({
    id: `user${i}`,
    name: `Name ${(i * 7919) % 1009}`,
    born: new Date(((i * 7919) % 1009) * 864e5).toISOString(),
    age: i % 90,
  }));
  const ids = users.map((_, i) => users[(i * 31) % size].id);
  return { ids, users, many: Array.from({ length: size * 100 }, (_, i) => i) };
}

export function run(): void {
  const gainsOf = (body: string) =>
    SIZES.map((size) => {
      const speedUp = measureProgram(`${HEAD} {\n  ${body}\n}`, createInput(size), ["safe", "assumed"]);
      return speedUp ? `${rounded(speedUp.ratio)}×` : "not reported";
    });
  printTable([
    ["rule", "code", ...SIZES.map((size) => `${size} elements`)],
    ...ROWS.map(([rule, name, body]) => [`\`${rule}\``, name, ...gainsOf(body)]),
  ]);
}
