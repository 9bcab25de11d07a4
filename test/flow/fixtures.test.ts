// Each source file in test/fixtures/flow has its routines' listings beside it. UPDATE=1 writes them anew.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { printListing, textOf } from "../../server/flow/listing";
import { listingOf } from "../../server/flow/listing-of-routine";
import { readListing } from "../../server/flow/read-listing";
import { graphsOf, verify } from "./verify";

const FIXTURES = join(__dirname, "../fixtures/flow");

describe("the flow graphs of the fixtures", () => {
  for (const name of readdirSync(FIXTURES).filter((name) => !name.endsWith(".txt"))) {
    const source = readFileSync(join(FIXTURES, name), "utf8");

    it(`are as listed for ${name}`, () => {
      const listings = graphsOf(source, name).map(listingOf);
      const printed = listings
        .filter(({ title, blocks }) => title !== "top level" || blocks.length > 2)
        .map((listing) => printListing(listing).replace(/^@.*\n(.*\n)\n/, "$1"))
        .join("\n");
      const path = join(FIXTURES, `${name}.txt`);
      if (process.env.UPDATE) writeFileSync(path, printed);
      assert.equal(printed, readFileSync(path, "utf8"));
    });

    it(`read back as they were printed for ${name}`, () => {
      for (const listing of graphsOf(source, name).map(listingOf)) {
        const { listing: read, problems } = readListing(printListing(listing), "");
        const contentOf = ({ blocks }: typeof listing) => blocks.map(({ name, lines }) => [name, ...lines.map(textOf)]);
        assert.deepEqual(problems, []);
        assert.deepEqual(read!.graph, listing.graph);
        assert.deepEqual(contentOf(read!), contentOf(listing));
      }
    });

    it(`are well formed at every stage of typing ${name}`, () => {
      for (const text of source.split(/^(?=\S.*\{$)/m)) {
        for (const { index, 0: token } of text.matchAll(/\w+|\S/g)) {
          const [before, after] = [text.slice(0, index), text.slice(index + token.length)];
          for (const flow of [before + token, before + after].flatMap((typed) => graphsOf(typed, name))) {
            verify(flow);
            assert.deepEqual(readListing(printListing(listingOf(flow)), "").problems, []);
          }
        }
      }
    });
  }
});
