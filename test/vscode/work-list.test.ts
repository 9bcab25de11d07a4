import assert from "node:assert/strict";
import fc from "fast-check";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Range, Report } from "../../client/results/reports";
import { type Change, WorkList } from "../../client/results/work-list";

const reportAt = (range: Range, rule = "invariant") => ({ finding: { rule }, range }) as Report;
const onLine = (line: number, rule?: string) =>
  reportAt({ start: { line, character: 0 }, end: { line, character: 5 } }, rule);

describe("the list of Analyze Workspace", () => {
  it("keeps an item on its code through any edits around it, and drops it when that is edited", () => {
    const CODE = "<one\ntwo>";
    const filler = fc.array(fc.constantFrom("a", "😀", "\n"), { maxLength: 6 }).map((parts) => parts.join(""));
    const edit = fc.tuple(fc.nat(30), fc.nat(4), filler);
    const outcomes = new Set<boolean>();
    const property = fc.property(filler, filler, fc.array(edit, { maxLength: 4 }), (before, after, edits) => {
      const document = TextDocument.create("a", "", 0, before + CODE + after);
      const rangeOf = (start: number, length: number) => ({
        start: document.positionAt(start),
        end: document.positionAt(start + length),
      });
      const list = new WorkList();
      list.set("a", [reportAt(rangeOf(before.length, CODE.length))]);
      const changes = [] as Change[];
      let isIntact = true;
      for (const [start, length, text] of edits) {
        const at = document.getText().indexOf(CODE);
        isIntact &&= start + length <= at || start >= at + CODE.length;
        changes.push({ range: rangeOf(start, length), text });
        TextDocument.update(document, changes.slice(-1), 0);
      }
      list.follow("a", changes);
      assert.deepEqual(
        list.items.map(({ range }) => document.getText(range)),
        isIntact ? [CODE] : [],
      );
      outcomes.add(isIntact);
    });
    fc.assert(property, { numRuns: 1000, seed: 1 });
    assert.equal(outcomes.size, 2);
  });

  it("keeps the id of an item that is reported again where it has moved, and gives no id twice", () => {
    const list = new WorkList();
    list.set("a", [onLine(1), onLine(2)]);
    const [first, second] = list.items.map(({ id }) => id);

    const start = { line: 0, character: 0 };
    list.follow("a", [{ range: { start, end: start }, text: "\n" }]);
    list.set("a", [onLine(3, "sort-key"), onLine(3), onLine(3)]);
    const ids = list.items.map(({ id }) => id);
    assert.equal(ids[1], second);
    assert.equal(new Set([first, ...ids]).size, 4);
  });
});
