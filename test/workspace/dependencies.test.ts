// A report that reads a function body and does not list it would outlive an edit that makes it wrong.
import assert from "node:assert/strict";
import { join } from "node:path";
import ts from "typescript";
import { SummaryCache } from "../../server/effects/summary-cache";
import { routinesWithLoops } from "../../server/flow/loops";
import { Dependencies, flattened, Memo } from "../../server/index/dependencies";
import { Insight } from "../../server/report/insight";
import { callbackLoopRunning } from "../../server/syntax/callbacks";
import { encloses, findAll } from "../../server/syntax/nodes";
import { isFunctionWithBody } from "../../server/syntax/routines";
import { caseFileNames, CASES_FOLDER, readCases } from "../support/cases";
import { compile, sourceOf } from "../support/program";

const ADVICE = "Record that with project.dependencies.add, and share results between functions only by a Memo.";

function hasOtherFunctions(text: string): boolean {
  const file = ts.createSourceFile("main.tsx", text, ts.ScriptTarget.ESNext, true);
  return findAll(file, isFunctionWithBody).filter((routine) => !callbackLoopRunning(routine)).length > 1;
}

/** With a copy of the function `f`, which shares all its callees and types. */
function twice(text: string): string {
  const [whole] = /^(async )?function f\b.*\{\n[^]*?\n\}\n/m.exec(text) ?? [""];
  return `${text}\n${whole.replace("function f", "function twin")}`;
}

/** The program, with a map that gets each function body in `files` as code other than the checker reads it. */
function spyOn(program: ts.Program, files: readonly ts.SourceFile[]) {
  const read = new Map<ts.Node, Error>();
  let callsOfChecker = 0;
  for (const { body } of files.flatMap((file) => findAll(file, isFunctionWithBody))) {
    if (!ts.isBlock(body)) continue;
    const { statements } = body;
    Object.defineProperty(body, "statements", {
      get() {
        if (callsOfChecker === 0 && !read.has(body)) read.set(body, new Error());
        return statements;
      },
    });
  }
  const methods = Object.entries(program.getTypeChecker()).map(([name, method]) => [
    name,
    (...args: unknown[]) => {
      callsOfChecker++;
      const result = method(...args);
      callsOfChecker--;
      return result;
    },
  ]);
  const checker = Object.fromEntries(methods) as ts.TypeChecker;
  return { read, spied: { ...program, getTypeChecker: () => checker } };
}

/** An edit follows the style of its whole file, and no report holds the text of an edit. */
function isForLayout({ stack }: Error): boolean {
  return /server.edits./.test(stack!);
}

describe("the dependencies of a report", () => {
  for (const fileName of caseFileNames()) {
    it(`have every body that it reads, also when others have filled the caches: ${fileName}`, () => {
      const cases = readCases(join(CASES_FOLDER, fileName)).filter(({ entry, files }) =>
        hasOtherFunctions(files[entry]),
      );
      const texts = Object.fromEntries(cases.map(({ entry, files }, i) => [`${i}-${entry}`, twice(files[entry])]));
      const program = compile(texts);
      const files = Object.keys(texts).map((name) => sourceOf(program, name));
      const hosts = files.flatMap(routinesWithLoops);

      // This also builds the index and the inferred types, which the interface fingerprints stand for.
      const summaryCache = new SummaryCache();
      const [first, next] = [new Insight(program, { summaryCache }), new Insight(program, { summaryCache })];
      const listed = [first, next].map((insight) =>
        hosts.map((host) => insight.judge(host, "low").dependencies.filter((it) => typeof it !== "string")),
      );

      const { read, spied } = spyOn(program, files);
      hosts.forEach((host, index) => {
        read.clear();
        new Insight(spied, {
          summaryCache: Object.assign(new SummaryCache(), { holders: summaryCache.holders }),
        }).report(host, "low");
        const isListed = (body: ts.Node) =>
          listed.every((lists) => [host, ...lists[index]].some((node) => encloses(node, body) || encloses(body, node)));
        const [body, where] = [...read].find(([body, where]) => !isListed(body) && !isForLayout(where)) ?? [];
        if (body) assert.fail(`${host.getText()}\nreads\n${body.parent.getText()}\n${ADVICE}\n${where!.stack}`);
      });
    });
  }
});

describe("a memo", () => {
  it("gives a dependency to each member of a cycle, and to no other work", () => {
    const dependencies = new Dependencies();
    const memo = new Memo<string, boolean>(dependencies);
    const node = ts.factory.createNull();
    const inner = () => memo.of("inner", outer, false);
    const outer = (): boolean => memo.of("outer", () => (inner(), dependencies.add(node), true), false);
    const other = () => memo.of("other", () => true);
    const nodesOf = (work: () => unknown) => flattened(dependencies.track(work).dependencies);
    assert.deepEqual([outer, inner, other].map(nodesOf), [[node], [node], []]);
  });
});
