import assert from "node:assert/strict";
import { CancelledError } from "../../server/workspace/answers";
import { Disk } from "../../server/workspace/projects/disk";
import { Projects } from "../../server/workspace/projects/projects";
import { Folder } from "../support/folder";

// One loop, so that every stop but the first falls within its judgement: in a callee, a recursion or an override.
const FILES = {
  "tsconfig.json": { compilerOptions: { strict: true, lib: ["es5"], types: [] } },
  "lib.ts": `export class Meter { measure(text: string): number { return text.split(" ").length; } }
export class CountingMeter extends Meter { calls = 0; measure(text: string) { return text.length + this.calls++; } }
export function isEven(text: string): boolean { return text === "" || isOdd(text.slice(1)); }
function isOdd(text: string): boolean { return text !== "" && isEven(text.slice(1)); }
`,
  "main.ts": `import { isEven, Meter } from "./lib";
export function total(words: string[], text: string, meter: Meter) {
  let sum = 0;
  for (const word of words) sum += meter.measure(text) + text.split(",").indexOf(word) + Number(isEven(text));
  return sum;
}
`,
};

describe("a judgement that gives way", () => {
  const folder = new Folder(FILES);
  after(() => folder.remove());

  const fileName = folder.path("main.ts");
  const disk = new Disk(undefined);
  let [chances, stop] = [0, Infinity];
  const projects = new Projects(disk, {
    send: (message) => assert.notEqual(message.kind, "log", JSON.stringify(message)),
    giveWay: () => {
      if (chances++ === stop) throw new CancelledError();
    },
  });

  function reportStopping(at: number) {
    [chances, stop] = [0, at];
    const { work, ...report } = projects.analysisOf(fileName).report("low");
    return { report, judgements: work.judgements };
  }

  it("gives the same report when it is asked for again, wherever it stopped", () => {
    const expected = reportStopping(Infinity);
    const allChances = chances;
    assert.ok(expected.report.findings.length > 0 && allChances > 20);
    for (let at = 0; at < allChances; at++) {
      projects.forget(fileName);
      assert.throws(() => reportStopping(at), CancelledError);
      assert.deepEqual(reportStopping(Infinity), expected, `after stop ${at}`);
    }
  });
});
