// The loops whose fixes are timed. Each does little besides the expression, so a ratio is the most that a fix can gain.

/** What the expressions may use. It is passed in, so that the engine cannot fold it into constants. */
const INPUT_TYPE = `{
  words: string[]; ids: number[]; names: string[]; table: Record<string, number>; map: Map<string, number>;
  set: Set<string>; text: string; list: string; digits: string; day: string; address: string;
  locale: string; a: number; b: number; box: { inner: { size: number } };
}`;

export function createInput(passes: number, size: number) {
  const wordsOf = (length: number, step: number) => Array.from({ length }, (_, i) => `item${(i * step) % 997}`);
  const names = wordsOf(size, 13);
  const table = Object.fromEntries(names.map((name, i) => [name, i]));
  return {
    words: wordsOf(passes, 31),
    ids: Object.values(table),
    names,
    table,
    map: new Map(Object.entries(table)),
    set: new Set(names),
    text: "Item1",
    list: "red,green,blue,black",
    digits: "12.5",
    day: "2024-03-01T10:00:00Z",
    address: "https://example.org/a/b?c=d",
    locale: "en",
    a: 1.5,
    b: 3,
    box: { inner: { size: 2 } },
  };
}

export interface Loop {
  /** A number to add up on each pass, with the work to be saved between ⟦ and ⟧. `word` is what varies. */
  readonly term: string;
  /** A function that the term calls, if the work to be saved stands there. */
  readonly callee?: string;
  readonly passes?: number;
  /** Of the collections. */
  readonly size?: number;
}

const HELPERS = `
function sum(values: number[]) { let total = 0; for (const value of values) total += value; return total; }
function slug(text: string) { return text.toLowerCase().split(",").join("-"); }`;

/** With `isGuarded`, the work is on a path that a pass may not take, which calls for the lazy edit. */
export function programOf({ term, callee = "" }: Loop, isGuarded: boolean): string {
  const names = Object.keys(createInput(0, 0)).join(", ");
  return `${HELPERS}
${callee}
export function run({ ${names} }: ${INPUT_TYPE}) {
  let total = 0;
  for (const word of words) {
    ${isGuarded ? "if (word.length > 4) " : ""}total += ${term};
  }
  return total;
}`;
}

export const HOISTS: readonly Loop[] = [
  "word.length * ⟦(a * b + 1)⟧",
  "word.length * ⟦Math.cos(a)⟧",
  "word.length * ⟦box.inner.size⟧",
  "⟦[a, b, a]⟧[word.length % 3]",
  "Number(⟦/^item1/⟧.test(word))",
  "Number(word.startsWith(⟦text.toLowerCase()⟧))",
  "Number(word.startsWith(⟦text.trim()⟧))",
  "Number(word === ⟦`${text}-${b}`⟧)",
  'word.length * ⟦list.indexOf("blue")⟧',
  "word.length * ⟦parseFloat(digits)⟧",
  "Number(word === ⟦a.toFixed(2)⟧)",
  "word.length * (⟦map.get(text)⟧ ?? 1)",
  "word.length * Number(⟦set.has(text)⟧)",
  '⟦list.split(",")⟧[word.length % 4].length',
  "Number(⟦new RegExp(text)⟧.test(word))",
  "Number(word === ⟦slug(list)⟧)",
  "Number(⟦new Set(names)⟧.has(word))",
  "⟦Object.keys(table)⟧[word.length].length",
  "⟦ids.filter((id) => id > b)⟧[word.length]",
  "word.length * ⟦Math.max(...ids)⟧",
  "word.length * ⟦sum(ids)⟧",
  "⟦JSON.stringify(table)⟧.charCodeAt(word.length)",
  "word.length * ⟦new Date(day).getTime()⟧",
  "⟦new URL(address).pathname⟧.charCodeAt(word.length % 4)",
  "⟦new Intl.NumberFormat(locale)⟧.format(word.length).length",
].map((term) => ({ term }));

const INCLUDES = "Number(⟦names.includes(word)⟧)";

export const REWRITES: readonly Loop[] = [
  { term: INCLUDES, passes: 1000, size: 1000 },
  { term: INCLUDES, passes: 1000, size: 100 },
  { term: INCLUDES, passes: 1000, size: 10 },
  { term: INCLUDES, passes: 10, size: 100 },
  { term: INCLUDES, passes: 3, size: 100 },
  { term: "Number(⟦ids.includes(word.length * 40)⟧)", passes: 1000, size: 100 },
  { term: "Number(⟦ids.includes(word.length * 40)⟧)", passes: 30, size: 100 },
  { term: '⟦word.localeCompare(text, "en", { numeric: true })⟧' },
  { term: '⟦word.localeCompare(text, undefined, { sensitivity: "base" })⟧' },
  { term: "⟦word.localeCompare(text, locale, { numeric: true })⟧" },
  {
    term: "money(word.length).length",
    callee: 'function money(n: number) { return ⟦new Intl.NumberFormat("en")⟧.format(n); }',
  },
  {
    term: "Number(isStop(word))",
    callee: `const STOP = "${"the of and ".repeat(10)}"; function isStop(w: string) { return ⟦new Set(STOP.split(" "))⟧.has(w); }`,
  },
];
