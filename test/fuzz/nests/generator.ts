// Writes random nests of counted loops over arrays, full of what can make a transformation illegal.
import fc from "fast-check";

export const PARAMETERS = {
  a: "number[]",
  b: "number[]",
  t: "Float64Array",
  u: "Float64Array",
  bytes: "Uint8Array",
  g: "number[][]",
  h: "number[][]",
  n: "number",
  m: "number",
  flag: "boolean",
  mode: '"x" | "y"',
  box: "{ on: boolean; size: number } | undefined",
  out: "unknown[]",
  visit: "(value: number) => void",
};

const LOCALS = [
  "const own = new Float64Array(1600);",
  "const view = own.subarray(1);",
  "const rows = Array.from({ length: 40 }, () => Array.from({ length: 40 }, (_, k) => k));",
  "const size = a.length;",
  "let sum = 0, count = 0, last = 0;",
];

/** In a template, each of these signs stands for a choice from its list. `I` and `J` are the counters. */
const CHOICES: Record<string, string[]> = {
  FLAT: ["a", "a", "b", "t", "t", "u", "own", "own", "view"],
  GRID: ["g", "g", "h", "rows"],
  C: ["I", "J"],
  SHIFT: ["", "", "", " + 1", " - 1", " + 2"],
  WIDTH: ["n", "m", "m", "3", "5", "35", "36", "size"],
  INDEX: [
    ...Array(4).fill("(I SHIFT) * INNER + J SHIFT"),
    ...Array(3).fill("J * OUTER + I SHIFT"),
    "I * WIDTH + J",
    "C SHIFT",
    "C SHIFT",
    "I + J",
    "I - J + 40",
    "2 * I + 4 * J SHIFT",
    "(I * INNER + J) * 2 SHIFT",
    "C * 4",
    "I * J",
    "C % 3",
    "bytes[C]",
    "count",
  ],
  CELL: ["FLAT[INDEX]", "FLAT[INDEX]", "FLAT[INDEX]", "GRID[I SHIFT][J SHIFT]", "GRID[J][I SHIFT]", "GRID[C][C]"],
  VALUE: [
    "CELL",
    "CELL",
    "CELL * 0.3 + I",
    "CELL - CELL",
    "I * 3 + J",
    "C * WIDTH",
    "-C",
    "C * -2",
    "C * 0.1",
    "last",
    "(TEST ? I : CELL)",
    "a.length",
  ],
  COMPARE: ["<", "<", "<=", ">", ">=", ">=", "===", "!=="],
  ATOM: [
    "flag",
    "flag",
    "n > 2",
    'mode === "x"',
    'mode !== "y"',
    "box",
    "box?.on",
    "g[0][0] > 0",
    "a.length > 3",
    "I === FIRST",
    "I > FIRST",
    "C",
    "C SHIFT COMPARE LIMIT",
    "I SHIFT COMPARE OUTER",
    "J SHIFT COMPARE INNER",
    "C SHIFT COMPARE 0",
    "CELL > 3",
    "count++ > 2",
  ],
  TEST: ["ATOM", "ATOM", "ATOM", "!(ATOM)", "ATOM && ATOM", "ATOM || ATOM", "(ATOM || ATOM) && ATOM"],
  LIMIT: [
    "n",
    "m",
    "n - 1",
    "3",
    "5",
    "35",
    "size",
    "a.length",
    "bytes.length",
    "g.length",
    "g[0].length",
    "Math.min(n, a.length)",
  ],
  STORE: ["CELL = VALUE;", "CELL = VALUE;", "CELL += VALUE;", "CELL++;"],
  REDUCTION: [
    "sum += VALUE;",
    "count++;",
    "count += bytes[INDEX];",
    "count ^= C;",
    "last = Math.max(last, VALUE);",
    "last = VALUE;",
  ],
  EFFECT: [
    "out.push(VALUE, { I }, `${C}\n `);",
    "out.push(() => C * 2);",
    "visit(VALUE);",
    "a.pop();",
    "flag = !flag;",
    "n--;",
    'mode = "y";',
    "if (box) box.on = C > 1;",
    "g[C] = h[0];",
    "[a[0], last] = [last, C];",
    "C % 2 && out.push(C);",
    "TEST && count++;",
    "b.slice(0, 2).forEach((k) => (sum += k * C));",
    "{ // apart\nconst cell = VALUE;\nCELL = cell;\n}",
    "{\nconst row = GRID[C];\nrow[C SHIFT] = VALUE;\n}",
    "for (let k = 0; k < 2; k++) FLAT[(I * INNER + J) * 2 + k] = VALUE;",
    "switch (C) {\ncase 1:\nbreak;\ndefault:\nSTORE\n}",
  ],
  JUMP: [
    "continue;",
    "continue;",
    "break;",
    "continue outer;",
    "break outer;",
    "return [sum, C];",
    "throw new Error(`${C}`);",
  ],
  SIMPLE: ["STORE", "STORE", "STORE", "REDUCTION", "EFFECT"],
  STATEMENT: [
    ...Array(6).fill("SIMPLE"),
    "// why\nSTORE /* how */",
    "if (TEST) SIMPLE",
    "if (TEST) JUMP",
    "if (TEST) {\nSIMPLE\nJUMP\n}",
    "if (TEST) SIMPLE\nelse SIMPLE",
    "if (TEST /* first */) {\nconst kept = VALUE;\nsum -= kept;\n} else if (TEST) {\nSTATEMENT\n}",
    "if (TEST) { STORE } REDUCTION",
  ],
};

const SIGN = new RegExp(` ?SHIFT|\\b(${Object.keys(CHOICES).join("|")})\\b`);

export interface Nest {
  /** The statements of a function that takes `PARAMETERS`. They have no types in them. */
  readonly body: string;
}

export const nests: fc.Arbitrary<Nest> = fc.gen().map((generate) => {
  const pick = <T>(choices: readonly T[]): T => choices[generate(fc.nat, choices.length - 1)];
  const expand = (template: string): string => {
    for (let sign; (sign = SIGN.exec(template));)
      template = template.replace(SIGN, () => pick(CHOICES[sign![0].trim()]));
    return template;
  };
  // A stencil reads the neighbours of the element that it writes, so its subscripts alone decide what is legal.
  const isStencil = pick([true, false]);
  const stencil = (): string => {
    const [array, other] = pick([
      ["t", "u"],
      ["t", "t"],
      ["own", "own"],
      ["a", "b"],
    ]);
    const [cell, neighbour] = pick([
      [array, other].map((name) => `${name}[(I SHIFT) * INNER + J SHIFT]`),
      [array, other].map((name) => `${name}[(J SHIFT) * OUTER + I SHIFT]`),
      [array, other].map((name) => `${name}[INDEX]`),
      pick([
        ["g", "g"],
        ["g", "h"],
        ["rows", "rows"],
      ]).map((name) => `${name}[I SHIFT][J SHIFT]`),
    ]);
    return `${cell} = ${neighbour} * 0.5 + I - J * J;`;
  };
  const headOf = (counter: string, others: string[]) => {
    const limit = expand(pick(isStencil ? ["n", "m", "5", "size"] : ["LIMIT", "LIMIT", "LIMIT", "n", "m", ...others]));
    const low = pick(["0", "0", "0", "0", "1", "1", "-1", "m - 2"]);
    const isDown = pick([false, false, false, true]);
    const [first, test] = isDown
      ? [`${limit} - 1`, pick([`${counter} >= ${low}`, `${counter} > ${low}`])]
      : [low, pick([...Array(4).fill(`${counter} < ${limit}`), `${counter} <= ${limit}`, `${limit} > ${counter}`])];
    const sign = isDown ? "-" : "+";
    const update = pick([
      ...Array(5).fill(`${counter}${sign}${sign}`),
      `${counter} ${sign}= 2`,
      `${counter} ${sign}= 3`,
    ]);
    const keyword = pick([...Array(9).fill("let"), "var"]);
    const isCached = !isStencil && !isDown && pick([true, ...Array(5).fill(false)]);
    const setUp = `${keyword} ${counter} = ${first}${isCached ? `, ${counter}End = ${limit}` : ""}`;
    return {
      limit,
      first,
      keyword,
      text: `for (${setUp}; ${isCached ? `${counter} < ${counter}End` : test}; ${update})`,
    };
  };

  const [outer, inner] = [headOf("i", []), headOf("j", pick([[], [], ["i"], ["g[i].length"]]))];
  const kinds = isStencil
    ? [stencil()]
    : pick([["STATEMENT"], ["STORE", "STORE", "STORE", "REDUCTION", "if (TEST) STORE"]]);
  const statements = Array.from({ length: isStencil ? 1 : pick([1, 1, 2, 3]) }, () => pick(kinds));
  const body =
    statements.length === 1 && !statements[0].includes("STATEMENT") && pick([true, false])
      ? statements[0]
      : `{\n${statements.join("\n")}\n}`;
  const extra = isStencil ? "" : pick([...Array(7).fill(""), expand("\nSTATEMENT").replace(/\bJ\b/g, "I")]);
  const loops = `${outer.text} {${extra}\n${inner.text} ${body}\n}`;
  const label = (text: string) => (text.includes(" outer;") ? `outer: ${text}` : text);
  const nest = label(expand(loops))
    .replace(/\bINNER\b/g, tight(inner.limit))
    .replace(/\bOUTER\b/g, tight(outer.limit))
    .replace(/\bFIRST\b/g, outer.first)
    .replace(/\bI\b/g, "i")
    .replace(/\bJ\b/g, "j")
    .replace(/\(([ij])\) \*/g, "$1 *");
  const placed = pick([
    ...Array(6).fill(nest),
    `if (m !== 1) ${nest} else count = -1;`,
    `try {\n${nest}\n} catch {\nlast++;\n}`,
  ]);
  const seen = inner.keyword === "var" && outer.keyword === "var" ? pick(["", ", i"]) : "";
  const locals = LOCALS.filter(
    (line) => /^let|own =|view =/.test(line) || new RegExp(`\\b${line.split(" ")[1]}\\b`).test(nest),
  );
  const result = `return [sum, count, last, own, view.length${/\brows\b/.test(nest) ? ", rows" : ""}${placed.startsWith("if") || placed.startsWith("try") ? "" : seen}];`;
  const text = indented([...locals, placed, result].join("\n"));
  return { body: pick([text, text, text, text.replace(/;$/gm, "").replace(/^( *)\[/gm, "$1;[")]) };
});

function tight(limit: string): string {
  return limit.includes(" - ") ? `(${limit})` : limit;
}

function indented(text: string): string {
  let depth = 1;
  const lines = text.split("\n").map((line) => {
    const margin = "  ".repeat(depth - Number(line.startsWith("}")));
    depth += line.split("{").length - line.split("}").length;
    return margin + line;
  });
  return lines.join("\n");
}
