// Random functions for the rules that remove quadratic work, and the arguments to call them with.
import { readSections } from "../grammar";
import { pick, type Random } from "./random";

/** For each rule: its section of the grammar, its share of the programs, and text that only its fix writes. */
export const GENERATORS: Record<string, { section: string; share: number; mark: RegExp }> = {
  "keyed-search": { section: "keyed", share: 7, mark: /new (Map|Set)/ },
  "growing-search": { section: "growing", share: 4, mark: /new (Map|Set)/ },
  "copied-accumulator": { section: "accumulator", share: 4, mark: /acc\.push\((?!7)|acc\[.*\] = |assign\(acc/ },
  "sort-key": { section: "sort", share: 2, mark: /\.map\(\(\{ \w+ \}\)/ },
  "shared-formatter": { section: "formatter", share: 1, mark: /new Intl/ },
  "array-queue": { section: "queue", share: 2, mark: /let head/ },
  "repeated-in-callee": {
    section: "callee",
    share: 3,
    mark: /(const|let) (?!out|later|list|one|row)\w+[^]*(const f =|function f\()/,
  },
  invariant: { section: "lodash", share: 2, mark: /= (sumBy|sortBy|groupBy|keyBy|maxBy|uniq|filter)/ },
};

const SECTIONS = new Map([...readSections("quadratic/rules"), ...readSections("quadratic/applications")]);
const INPUTS = ["items", "others", "maybe", "ids", "nums", "rows", "state", "emit"];

export function writeFunction(name: string, rule: string, random: Random, hasSemicolons: boolean): string {
  const body = expand(GENERATORS[rule].section, random);
  const inputs = INPUTS.filter((input) => new RegExp(`\\b${input}\\b`).test(body));
  const hasJobs = body.includes("later");
  const lines = [
    `export function ${name}({ ${inputs.join(", ")} }: Input) {`,
    "const out: unknown[] = [];",
    ...(hasJobs ? ["const later: (() => unknown)[] = [];"] : []),
    ...body.split("\n").filter((line) => line !== ";"),
    hasJobs ? "return [out, later.map((job) => job())];" : "return out;",
    "}",
  ];
  let level = 0;
  const indented = lines.map((line) => {
    if (line.startsWith("}")) level--;
    const indentation = "  ".repeat(level);
    if (line.endsWith("{")) level++;
    return indentation + (hasSemicolons ? line : line.replace(/;$/, ""));
  });
  return `${indented.join("\n")}\n`;
}

function expand(section: string, random: Random): string {
  const filled: string[] = [];
  const parts = pick(random, SECTIONS.get(section)!.templates).parts.map((part) => {
    if (typeof part === "string") return part;
    if (part.sign !== "$" && part.sign !== "#") return part.sign + part.name;
    filled.push(part.sign === "#" ? filled[Number(part.name) - 1] : expand(part.name, random));
    return filled.at(-1);
  });
  return parts.join("");
}

/** Short lists over few values, so that keys repeat. They hold the awkward values too, and may be one and the same. */
export function createInput(random: Random, observe: (value: unknown) => void) {
  const listOf = <T>(create: () => T) => Array.from({ length: pick(random, [0, 1, 3, 4, 5, 6]) }, create);
  const id = () => pick(random, ["a", "a", "b", "b", "c", "B", "1", "", "2020", "__proto__"]);
  const number = () => pick(random, [0, -0, 1, 1, 2, 3, NaN, NaN]);
  const item = (depth = 0): Record<string, unknown> => ({
    id: id(),
    n: number(),
    on: random() < 0.6,
    kind: pick(random, ["p", "q"]),
    tags: listOf(id).slice(0, 3),
    kids: depth === 0 && random() < 0.7 ? [item(1)] : [],
    mixed: pick(random, [id, number])(),
    label: id(),
    ...(random() < 0.8 && { note: id() }),
    ...(random() < 0.8 && { owner: { id: id() } }),
  });
  const items = listOf(() => item());
  const others = pick(random, [items, items.toReversed(), listOf(() => item()), listOf(() => item())]);
  const ids = listOf(id);
  const state = {
    list: pick(random, [items, others, listOf(() => item())]),
    tags: pick(random, [ids, listOf(id)]),
    table: JSON.parse(pick(random, ['{"a":1,"z":2}', '{"__proto__":{"b":1}}'])),
    style: {},
    locale: pick(random, ["en", "de", "?"]),
    text: pick(random, ["", "USD"]),
    count: 0,
    on: random() < 0.7,
  };
  const emit = (value: unknown) => {
    observe(value);
    items.reverse().pop();
    for (const other of others) other.id = id();
  };
  const maybe = pick(random, [undefined, items, others]);
  return {
    items,
    others,
    maybe,
    ids,
    nums: listOf(number),
    rows: listOf(() => listOf(number)).slice(0, 3),
    state,
    emit,
  };
}
