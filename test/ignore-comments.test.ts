import assert from "node:assert/strict";
import { applyEdits } from "../server/edits/text-edit";
import { loopsDeeperThan } from "../server/report/catalog";
import { isIgnoredFile, mistakesInComments } from "../server/report/ignore";
import { Insight } from "../server/report/insight";
import { compile, reportOf, sourceOf, STRICT } from "./support/program";

/** In the body of a loop, where `A` and `B` stand for two reports. Each gives those that are left. */
const BODIES = {
  "A;\nB;": "AB",
  "// loop-insight-ignore\nA;\nB;": "B",
  "// loop-insight-ignore-next-line\nA;\nB;": "B",
  "// loop-insight-disable-next-line -- it is small\nA;\nB;": "B",
  "//loop-insight: ignore\nA;\nB;": "B",
  "/** loop-insight-ignore */\nA;\nB;": "B",
  "// loop-insight-ignore\n// eslint-disable-next-line\nA;\nB;": "B",
  "// loop-insight-ignore\n\nA;\nB;": "AB",
  "A; // loop-insight-ignore\nB;": "B",
  "A; // loop-insight-disable-line\nB;": "B",
  "A; // loop-insight-ignore-next-line\nB;": "A",
  "/* loop-insight-ignore */ A;\nB;": "B",
  "<p>\n{/* loop-insight-ignore */}\n{A}\n{B}\n</p>;": "B",
  "new Set(\nas\n).has(x); // loop-insight-ignore\nB;": "B",
  "for (const y of xs) { // loop-insight-ignore\nA;\n}\nB;": "B",
  "// loop-insight-ignore invariant\nA; B;": "B",
  "A; B; // loop-insight-ignore: includes-to-set -- short": "A",
  "A; B; // loop-insight-ignore-line invariant, includes-to-set": "",
  "A; B; // loop-insight-ignore(invariant) because of a reason": "B",
  "A; B; // loop-insight-ignore because they are short": "",
  "A; B; // loop-insight-ignore invarient": "AB",
  "A; B; // loop-insight-ignore-lines": "AB",
  'A; B; "// loop-insight-ignore";': "AB",
};
const LETTERS = { invariant: "A", "includes-to-set": "B" };

const programOf = (body: string) => `export function f(xs: number[], as: number[], bs: number[]) {
for (const x of xs) {
${body.replace(/\bA\b/, "new Set(as).has(x)").replace(/\bB\b/, "bs.includes(x)")}
}
}
declare function h(...parts: unknown[]): 0;`;

function analyzed(texts: string[]) {
  const program = compile(Object.fromEntries(texts.map((text, index) => [`${index}.tsx`, text])), {
    ...STRICT,
    lib: ["lib.es2022.d.ts"],
  });
  const insight = new Insight(program);
  return texts.map((_, index) => ({ insight, file: sourceOf(program, `${index}.tsx`) }));
}

describe("ignore comments", () => {
  it("silence what people mean them to", () => {
    const bodies = Object.keys(BODIES);
    const left = analyzed(bodies.map(programOf)).map(({ insight, file }, index) => [
      bodies[index],
      reportOf(insight, file, "medium")
        .findings.map(({ rule }) => LETTERS[rule as keyof typeof LETTERS])
        .join(""),
    ]);
    assert.deepEqual(Object.fromEntries(left), BODIES);
  });

  it("stay with their loop when another rule's fix goes in front of it, and exempt it from the limit on depth", () => {
    const comment = "// loop-insight-ignore includes-to-set, max-depth\n";
    const [{ insight, file }] = analyzed([programOf("A;\nB;").replace("for", `${comment}for`)]);
    const fixed = applyEdits(file.text, insight.hoistRound(file, { minPayoff: "medium" }).edits);
    assert.match(fixed, /= new Set\(as\);\n\/\/ loop-insight-ignore .*\nfor [^]*bs.includes/);
    const loops = reportOf(insight, file, "medium").loops.map((it) => ({
      ...it,
      depth: 1,
      runs: "repeatedly" as const,
    }));
    assert.deepEqual([loops.length, loopsDeeperThan(0, loops)], [1, []]);
  });

  it("silence a whole file only if they name no rule", () => {
    assert.equal(isIgnoredFile("/* loop-insight-ignore-file: it is old */"), true);
    assert.equal(isIgnoredFile("// loop-insight-ignore-file invariant"), false);
  });

  it("say so when they do not do what they seem to", () => {
    const mistakes = {
      "// loop-insight-ignore-nextline": /does nothing.*Did you mean "loop-insight-ignore-next-line"\?/,
      "// loop-insight-ignor": /Did you mean "loop-insight-ignore"\?/,
      "/* loop-insight-disable */": /write "loop-insight-ignore-file"/,
      "f(); // loop-insight-ignore-file": /unless it starts a line/,
      "// loop-insight-ignore invariant, include-to-set": /no rule "include-to-set". Did you mean "includes-to-set"\?/,
      "// loop-insight-ignore no-such-rule": /no rule "no-such-rule"/,
      "// loop-insight-ignore a well-known case": /^$/,
      "// loop-insight-baseline.json lists it": /^$/,
      'write("// loop-insight-ignor");': /^$/,
    };
    for (const [text, message] of Object.entries(mistakes)) {
      assert.match(mistakesInComments(text)[0]?.message ?? "", message, text);
    }
  });
});
