import assert from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";
import { Workspace } from "../../server/workspace/workspace";
import { OPTIONS } from "../lsp/setting";
import { Folder } from "../support/folder";

const looping = (name: string, expression: string) => `export function ${name}(words: string[], text: string) {
  let ${name}Total = 0;
  for (const word of words) ${name}Total += word.length + ${expression};
  return ${name}Total;
}
`;

const FILES = {
  "main.ts": `import { measure } from "./lib";
let separator = ",";
export function configure(): void { /* nothing */ }
${looping("first", "measure(text)")}${looping("second", "text.split(separator).length")}${looping("third", "1")}`,
  "lib.ts": `export function measure(text: string): number { return text.split(" ").length; }
export function unrelated(): number { return 1; }
`,
};

/** Each thread builds its graph. */
const ONE_FUNCTION = { graphs: 1, typedGraphs: 1, judgements: 1 };

describe("the work after an edit", () => {
  const folder = new Folder({ ...FILES, "tsconfig.json": { compilerOptions: OPTIONS } });
  const workspace = new Workspace({ onProblem: assert.fail, onLog: assert.fail });
  after(async () => {
    await workspace.dispose();
    folder.remove();
  });

  async function workFor(name: keyof typeof FILES, before: string, after: string) {
    const survey = async (texts: typeof FILES) => {
      for (const [file, text] of Object.entries(texts)) workspace.update({ fileName: folder.path(file), text });
      await workspace.survey({ fileName: folder.path("main.ts"), text: texts["main.ts"] }, "medium");
      return { ...workspace.work };
    };
    assert.ok(FILES[name].includes(before));
    const [old, now] = [await survey(FILES), await survey({ ...FILES, [name]: FILES[name].replace(before, after) })];
    const tasks = (Object.keys(now) as (keyof typeof now)[]).filter((task) => now[task] > old[task]);
    return Object.fromEntries(tasks.map((task) => [task, now[task] - old[task]]));
  }

  it("is none for a file without loops, which never starts a type checker", async () => {
    const source = { fileName: folder.path("lib.ts"), text: FILES["lib.ts"] };
    workspace.update(source);
    await workspace.survey(source, "low");
    await workspace.explain(source, 60);
    await workspace.fixesAt(source, { start: 0, end: 90 });
    await workspace.hoistAll(source, { minPayoff: "low" });
    assert.equal(workspace.hasTypeChecker, false);
  });

  it("is one graph and one judgement for an edit in a function", async () => {
    assert.deepEqual(await workFor("main.ts", "firstTotal = 0", "firstTotal = 100"), ONE_FUNCTION);
    assert.deepEqual(await workFor("main.ts", "+ 1;", "+ 1;\n  thirdTotal *= 2;"), ONE_FUNCTION);
  });

  it("is that too while the function is half typed", async () => {
    assert.deepEqual(await workFor("main.ts", "+ 1;", "+ Math.max(1, ;"), ONE_FUNCTION);
  });

  it("is no graph until a hover in a loop is answered, and then one", async () => {
    const source = { fileName: folder.path("main.ts"), text: FILES["main.ts"] };
    workspace.update(source);
    workspace.loops(source);
    const edited = { ...source, text: source.text.replace("split(separator)", "split(separator + 1)") };
    const { graphs } = workspace.work;
    workspace.update(edited);
    const { span } = (await workspace.explain(edited, edited.text.indexOf("split(separator")))!;
    assert.match(edited.text.slice(span.start, span.end), /separator \+ 1/);
    assert.equal(workspace.work.graphs, graphs);
    while (workspace.work.graphs === graphs) await delay(5);
    assert.equal(workspace.work.graphs, graphs + 1);
  });

  it("is a judgement of each caller for an edit in a callee", async () => {
    assert.deepEqual(await workFor("lib.ts", '" "', '"-"'), { typedGraphs: 1, judgements: 1 });
  });

  it("is none for an edit in a function that no loop uses", async () => {
    assert.deepEqual(await workFor("lib.ts", "return 1", "return 2"), {});
    assert.deepEqual(await workFor("main.ts", "nothing", "still nothing"), {});
  });

  it("is a judgement of every function when one begins to assign to an outer variable", async () => {
    assert.equal((await workFor("main.ts", "/* nothing */", 'separator = ";";')).judgements, 3);
  });

  it("is that too for an edit outside function bodies, with the graphs of other files kept", async () => {
    const { judgements, typedGraphs = 0 } = await workFor("lib.ts", "unrelated(): number", "unrelated(): unknown");
    assert.deepEqual([judgements, typedGraphs <= 1], [3, true]);
  });
});
