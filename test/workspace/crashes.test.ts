import assert from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";
import { UnavailableError } from "../../server/workspace/answers";
import { CrashRecord } from "../../server/workspace/threads/crash-record";
import type { ThreadOptions } from "../../server/workspace/threads/typed-tier";
import { Workspace } from "../../server/workspace/workspace";
import { countKnown, OPTIONS } from "../lsp/setting";
import { Folder } from "../support/folder";

describe("the thread that holds the types", () => {
  let folder: Folder;
  let workspace: Workspace;
  let loads: number;

  function open(limits: ThreadOptions, ...names: string[]) {
    const onLoading = () => (loads++, () => undefined);
    workspace = new Workspace({ onProblem: assert.fail, onLog: () => undefined, onLoading }, limits);
    const sources = names.map((name) => ({ fileName: folder.path(name), text: countKnown() }));
    for (const source of sources) workspace.update(source);
    return sources;
  }

  beforeEach(() => {
    const project = (name: string) => ({
      [`${name}/tsconfig.json`]: { compilerOptions: OPTIONS },
      [`${name}/main.ts`]: "",
    });
    folder = new Folder({ ...project("small"), ...project("huge") });
    loads = 0;
  });
  afterEach(async () => {
    await workspace.dispose();
    folder.remove();
  });

  it("restarts after it runs out of memory, but not for ever, while lenses and other projects go on", async () => {
    folder.write("huge/data.ts", "[a],".repeat(4_000_000));
    const [huge, small] = open({ memoryMb: 200 }, "huge/main.ts", "small/main.ts");
    for (let attempt = 0; attempt < 5; attempt++) {
      await assert.rejects(
        workspace.survey(huge, "medium"),
        new UnavailableError("the type checker ran out of memory"),
      );
      assert.equal(workspace.loops(huge)[0].depth, 1);
    }
    assert.equal(loads, 2);
    assert.equal((await workspace.survey(small, "medium")).findings.length, 1);
  });

  it("is stopped when it hangs", async () => {
    const [small] = open({ patienceMs: 1 }, "small/main.ts");
    await assert.rejects(workspace.survey(small, "medium"), new UnavailableError("the type checker took too long"));
    assert.equal(workspace.hasTypeChecker, false);
  });

  it("ends some time after the last file has closed, and comes back for the next", async () => {
    const [small] = open({}, "small/main.ts");
    await workspace.survey(small, "medium");
    workspace.close(small.fileName);
    while (workspace.hasTypeChecker) await delay(100);
    workspace.update(small);
    assert.equal((await workspace.survey(small, "medium")).findings.length, 1);
    assert.equal(loads, 2);
  });
});

describe("the record of crashes", () => {
  it("calls a pause when many files crash in a short time", () => {
    let minutes = 0;
    const record = new CrashRecord(() => minutes * 60_000);
    for (const file of "abcd") record.add(file, "it crashed");
    assert.equal(record.reasonToRefuse("other"), undefined);
    record.add("e", "it crashed");
    assert.equal(record.reasonToRefuse("other"), "it crashed");
    minutes = 5;
    assert.equal(record.reasonToRefuse("other"), undefined);
  });

  it("gives a file another chance when it is opened again", () => {
    const record = new CrashRecord();
    record.add("a", "it crashed");
    record.add("a", "it crashed");
    assert.equal(record.reasonToRefuse("a"), "it crashed");
    record.forgive("a");
    assert.equal(record.reasonToRefuse("a"), undefined);
  });
});
