import assert from "node:assert/strict";
import { Sandbox } from "./support";

const FILES = {
  "assumed.ts": `declare function visit(value: number): void;
export function each(xs: number[], table: Record<string, number>) {
  for (const x of xs) visit(x + Object.keys(table).length);
}
`,
  "by-hand.ts": `declare function restyle(id: string, all: Map<string, string>): void;
const byId = (ids: string[]) => new Map(ids.map((id) => [id, id]));
export function paint(pages: string[], picked: string[], ids: string[]) {
  for (const page of pages) for (const id of picked) restyle(page + id, byId(ids));
}
`,
};

describe("cli: suggestions", () => {
  it("are listed apart, by cost, and leave the exit code alone", () => {
    const sandbox = Sandbox.project(FILES);
    const { findings, suggestions } = sandbox.check();
    assert.deepEqual(findings, []);
    assert.deepEqual(
      suggestions.map(({ file, verdict }) => [file, verdict]),
      [
        ["by-hand.ts", undefined],
        ["assumed.ts", "assumed"],
      ],
    );
    const { status, stdout } = sandbox.run("check");
    assert.equal(status, 0);
    assert.match(
      stdout,
      /^Suggestions.*\n\nby-hand\.ts:4:73 +high payoff · no fix[^]*\n2 suggestions\. .*fix --assumed` also applies 1/,
    );
  });

  it("with an assumed fix are findings under --assumed, and are applied with their assumptions printed", () => {
    const sandbox = Sandbox.project(FILES);
    const { findings, suggestions } = sandbox.check("--assumed");
    assert.deepEqual(
      [findings, suggestions].map((list) => list.map(({ file }) => file)),
      [["assumed.ts"], ["by-hand.ts"]],
    );
    assert.match(
      sandbox.run("fix", "--assumed").stdout,
      /^assumed\.ts: 1 fix\n +The fix for .* assumes that 'visit' does not change 'table'\.\n/,
    );
    assert.match(sandbox.text("assumed.ts"), /const \w+ = Object\.keys\(table\)\.length;\n +for/);
    assert.equal(sandbox.text("by-hand.ts"), FILES["by-hand.ts"]);
  });
});
