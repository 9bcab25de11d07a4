import assert from "node:assert/strict";
import fc from "fast-check";
import { printListing, textOf } from "../../server/flow/listing";
import { readListing } from "../../server/flow/read-listing";

function edgesIn(text: string) {
  const { listing, problems } = readListing(text, "");
  assert.deepEqual(problems, []);
  const { blocks, graph } = listing!;
  return blocks.map(({ name }, block) => `${name}:${graph.successors[block].map((to) => blocks[to].name)}`).join(" ");
}

const problemsIn = (text: string) =>
  readListing(text, "").problems.map(({ span, message }) => `${text.slice(span.start, span.end)}: ${message}`);

describe("reading a listing", () => {
  const forms = {
    "in its smallest form": "a -> b, c\nb -> a",
    "without spaces": "a->b,c\nb->a\n",
    "with CRLF, tabs and blank lines": "\r\n\ta\t->\tb ,c \r\n\r\nb -> a\r\n",
    "with lone CRs": "a -> b, c\rb -> a\r",
    "with a byte order mark, a version and comments": "\uFEFF@version 1\n# x -> y\na -> b, c # z\nb -> a\nc",
    "with a block's edges on several lines, and one of them twice": "a -> b\nb -> a\na -> c, b",
  };
  for (const [form, text] of Object.entries(forms)) {
    it(`works ${form}`, () => assert.equal(edgesIn(text), "a:b,c b:a c:"));
  }

  it("takes names in any script, and names that objects have built in", () => {
    assert.equal(edgesIn("__proto__ -> größe, 块.1, a'"), "__proto__:größe,块.1,a' größe: 块.1: a':");
  });

  it("keeps code as it stands, but for spaces at the end", () => {
    assert.deepEqual(readListing("a\n  |   x # -> | \n|", "").listing!.blocks[0].lines.map(textOf), ["  x # -> |", ""]);
  });

  const errors = {
    "a b": 'b: Expected "->" or the end of the line.',
    "a => b": '=: Expected "->" or the end of the line.',
    "a -> b c": 'c: Expected "," or the end of the line.',
    "a -> b -> c": '->: Expected "," or the end of the line.',
    "a ->": '->: Expected the name of a block after "->".',
    "a -> b,": ',: Expected the name of a block after ",".',
    "a -> , b": ",: Expected the name of a block.",
    "-> b": "->: Expected the name of a block.",
    "| x": "| x: A line of code must follow the line of its block.",
    "@verison 1": '@verison 1: Expected "@version 1".',
    "a\n@version 1": "@version 1: The version must come before the first block.",
    "@version 2\n!": "@version 2: This release reads version 1 of the format. Update Loop Insight to read this file.",
    "a\nb -> a": "b: No path leads from the entry, a, to b. It is left out of the graph.",
  };
  for (const [text, expected] of Object.entries(errors)) {
    it(`locates what is wrong in ${JSON.stringify(text)}`, () => assert.deepEqual(problemsIn(text), [expected]));
  }

  it("makes of any text a graph that prints and reads back", () => {
    const word = fc.constantFrom("a", "b", "c", "->", "->", ",", " ", "\n", "\n", "\r", "#", "|", "@", "😀");
    const property = fc.property(fc.array(word, { maxLength: 40, size: "max" }), (words) => {
      const { listing } = readListing(words.join(""), "");
      fc.pre(listing !== undefined);
      const again = readListing(printListing(listing), "");
      assert.deepEqual([again.problems, again.listing!.graph], [[], listing.graph]);
    });
    fc.assert(property, { numRuns: 2000, seed: 1 });
  });
});
