// A report that loses track of a lookup behind a cache would outlive an edit that makes it wrong.
import assert from "node:assert/strict";
import { join } from "node:path";
import { SummaryCache } from "../../server/effects/summary-cache";
import { type Grounds, Lookups, lookupsIn, Memo } from "../../server/index/dependencies";
import { routinesWithLoops } from "../../server/flow/loops";
import { Insight } from "../../server/report/insight";
import { CASES_FOLDER, caseFileNames, readCases } from "../support/cases";
import { compile, sourceOf, STRICT } from "../support/program";

describe("a memo", () => {
  it("credits a lookup to each member of a cycle, and to no other work", () => {
    const lookups = new Lookups();
    const memo = new Memo<string, boolean>(lookups);
    const inner = () => memo.of("inner", outer, false);
    const outer = (): boolean => memo.of("outer", () => (inner(), lookups.note("members a"), true), false);
    const lookupsOf = (work: () => unknown) => {
      const grounds: Grounds = new Set();
      lookups.within(grounds, work);
      return lookupsIn(grounds);
    };
    const other = () => memo.of("other", () => true);
    assert.deepEqual([outer, inner, other].map(lookupsOf), [["members a"], ["members a"], []]);
  });
});

describe("the lookups of a report", () => {
  for (const fileName of caseFileNames()) {
    it(`are all there when others have filled the caches: ${fileName}`, () => {
      const cases = readCases(join(CASES_FOLDER, fileName));
      const files = Object.fromEntries(
        cases.map(({ entry, files }, index) => [`${index}-${entry}`, twice(files[entry])]),
      );
      const program = compile(files, STRICT);
      const hosts = Object.keys(files).flatMap((name) => routinesWithLoops(sourceOf(program, name)));
      const summaryCache = new SummaryCache();
      const [first, heir] = [new Insight(program, { summaryCache }), new Insight(program, { summaryCache })];
      const alone = hosts.map((host) => new Insight(program).judge(host, "low").lookups);
      for (const insight of [first, first, heir]) {
        const lost = hosts.flatMap((host, index) => {
          const { lookups } = insight.judge(host, "low");
          return alone[index].filter((lookup) => !lookups.includes(lookup)).map((it) => `${it} in ${host.getText()}`);
        });
        assert.deepEqual(lost, []);
      }
    });
  }
});

/** With a copy of the function `f`, which shares all its callees and types. */
function twice(text: string): string {
  const [whole] = /^function f\b.*\{\n[^]*?\n\}\n/m.exec(text) ?? [""];
  return `${text}\n${whole.replace("function f", "function twin")}`;
}
