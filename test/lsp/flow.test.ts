import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { LISTING_REQUEST, type ListingAnswer, PICTURE_REQUEST, type PictureAnswer } from "../../shared/flow-view";
import { ROOT, Sandbox } from "../cli/support";
import { type Editor, LspClient } from "../support/lsp-client";
import { HUGE, NESTED } from "../view/support";

const listing = (name: string) => readFileSync(join(ROOT, "test/fixtures/listings", name), "utf8");

describe("flow graphs over LSP", () => {
  let client: LspClient;
  before(async () => {
    client = await LspClient.start({ root: Sandbox.project({ "nested.ts": NESTED }).root });
  });
  afterEach(() => assert.deepEqual(client.errors, []));
  after(() => client.stop());

  const ask = <T>(method: string, editor: Editor, spot: string, more = {}) =>
    client.request<T>(method, { uri: editor.uri, position: editor.positionOf(spot), ...more });
  const picture = (editor: Editor, spot: string, more = {}) =>
    ask<PictureAnswer & { message: string }>(PICTURE_REQUEST, editor, spot, { view: "flow", ...more });

  describe("an open .flow file", () => {
    it("has a lens on each header, which follows edits", async () => {
      const editor = client.open("b.flow", listing("b.flow"));
      const lenses = async () =>
        (await editor.lenses()).map(({ range, command }) => `${editor.textAt(range)}: ${command!.title}`);
      assert.deepEqual(await lenses(), ["2: depth 1", "5: depth 1", "8: depth 2"]);
      editor.replace("10 -> 5, 12", "10 -> 12");
      assert.deepEqual(await lenses(), ["2: depth 1", "8: depth 1"]);
    });

    it("shows dominators on hover, wherever a name stands", async () => {
      const editor = client.open("a.flow", listing("a.flow"));
      const hover = await editor.hover("9, 10");
      assert.match(hover!, /Immediate dominator: `8`/);
      assert.match(hover!, /nearest first: `9, 8, 7, 4, 3, 1`/);
      assert.match((await editor.hover("7 -> 4"))!, /header of a loop at depth 4[^]*Back edges from: `10`/);
    });

    it("has located syntax errors, and keeps its lenses", async () => {
      const editor = client.open("untitled:1", "a -> b\nb -> a c", "flow-listing");
      const [{ range, severity }, ...others] = await editor.diagnostics();
      assert.deepEqual([editor.textAt(range), range.start.line, severity, others], ["c", 1, 1, []]);
      assert.deepEqual(await editor.lensTitles(), ["depth 1"]);
    });

    it("has a warning on an irreducible region, and a fix that makes a loop of it", async () => {
      const editor = client.open("c.flow", listing("c.flow"));
      const [{ range, severity, message }] = await editor.diagnostics();
      assert.deepEqual([editor.textAt(range), severity], ["2", 2]);
      assert.match(message as string, /^Irreducible region \{2, 3\}/);
      assert.deepEqual(await editor.actions(0), []);

      const [{ title, kind, edit }] = await editor.actions("2 -> 3");
      assert.deepEqual([title, kind], ["Split nodes to make the region reducible (1 copy)", "quickfix"]);
      editor.replace(editor.text, editor.textAfter(edit));
      assert.equal(editor.text, "1 -> 2, 3.2\n2 -> 3\n3 -> 2\n3.2 -> 2\n");
      assert.deepEqual([await editor.diagnostics(), await editor.lensTitles()], [[], ["depth 1"]]);
    });

    it("has the same view as a function, or a message while it is empty", async () => {
      const editor = client.open("view.flow", listing("b.flow"));
      const { ranges, current } = await picture(editor, "9 -> 8");
      assert.equal(editor.textAt(ranges[current!]), "9");
      editor.replace(editor.text, "");
      assert.match((await picture(editor, "")).message, /There is no graph/);
    });

    it("is left alone when it belongs to the Flow type checker", async () => {
      assert.deepEqual(await client.open("index.js.flow", "declare var a: 1;", "flow-listing").diagnostics(), []);
    });
  });

  describe("a function", () => {
    it("is drawn as it stands in the editor", async () => {
      const editor = client.open("nested.ts");
      editor.replace("sum += item.price", "sum -= 1");
      const { title, version, ranges, current } = await picture(editor, "sum -=");
      assert.deepEqual([title, version, editor.textAt(ranges[current!])], ["total", 2, "sum -= 1;"]);
    });

    it("is drawn with its invariants", async () => {
      const { svg, lacksTypes } = await picture(client.open("nested.ts"), "for", { waitsForTypes: true });
      assert.equal(lacksTypes, false);
      assert.match(svg, /class="invariant safe"/);
    });

    it("is listed", async () => {
      const { listing } = await ask<ListingAnswer>(LISTING_REQUEST, client.open("nested.ts"), "sum +=");
      assert.match(
        listing,
        /^@version 1\n# total\n[^]*# next, done; header, depth 1\n {2}\| for \(const item of items\)/,
      );
    });

    it("does not hold up lenses while it is drawn", async () => {
      const editor = client.open("huge.ts", HUGE);
      const drawn = picture(editor, "x > 250");
      assert.equal(await Promise.race([drawn.then(() => "picture"), editor.lenses().then(() => "lenses")]), "lenses");
      assert.match((await drawn).svg, /box folded/);
    });

    it("gets a message for a file that is excluded, and an error for a question that makes no sense", async () => {
      assert.match((await picture(client.open("node_modules/a/a.ts", NESTED), "for")).message, /excluded/);
      assert.match((await picture(client.open("nested.ts"), "for", { view: "other" })).message, /must be one of flow,/);
      await assert.rejects(client.request(PICTURE_REQUEST, {}), /takes a uri and a position/);
    });
  });
});
