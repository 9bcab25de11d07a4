// A shortcut must say what the full analysis says, or an answer would depend on what was asked before.
import assert from "node:assert/strict";
import { join } from "node:path";
import ts from "typescript";
import { isInert } from "../../server/effects/inert";
import { Project } from "../../server/effects/project";
import { routinesWithLoops } from "../../server/flow/loops";
import { AnalyzedFunction } from "../../server/invariants/analyzed-function";
import { checkAgainst, isSealed } from "../../server/invariants/interference";
import { caseFileNames, CASES_FOLDER, readCases } from "../support/cases";
import { compile, sourceOf, STRICT } from "../support/program";

const NOTHING = { kind: "invariant", assumptions: [], dependencies: [] } as const;

/** All cases of a file share one program, which saves making a checker for each. */
function hostsIn(fileName: string): AnalyzedFunction[] {
  const cases = readCases(join(CASES_FOLDER, fileName));
  const files = Object.fromEntries(cases.map(({ entry, files }, index) => [`${index}-${entry}`, files[entry]]));
  const program = compile(files, STRICT);
  const project = new Project(program, {});
  return Object.keys(files)
    .flatMap((name) => routinesWithLoops(sourceOf(program, name)))
    .map((routine) => new AnalyzedFunction(project, routine));
}

const describeNode = (node: ts.Node) => `${node.getSourceFile().fileName}: ${node.getText()}`;

describe("the shortcuts, on the programs of the cases", () => {
  let hosts: AnalyzedFunction[];
  before(() => (hosts = caseFileNames().flatMap(hostsIn)));

  it("take a step for inert only if the interpreter finds no effect and no object", () => {
    const inert = hosts.flatMap((host) =>
      host.flow.steps
        .filter((step) => step.block !== undefined && isInert(step, host.project))
        .map((step) => ({ host, step })),
    );
    const wrong = inert.filter(
      ({ host: { facts }, step }) =>
        facts.effectsAt(step).length > 0 || (step.kind === "evaluate" && facts.valueOf(step.node).size > 0),
    );
    assert.ok(inert.length > 1000);
    assert.deepEqual(
      wrong.map(({ step }) => describeNode(step.node)),
      [],
    );
  });

  it("take an expression for sealed only if nothing in a loop around it can interfere", () => {
    const sealed = hosts.flatMap((host) =>
      [...host.flow.extents]
        .filter(([node, extent]) => ts.isExpression(node) && host.lastStepOf(node) && isSealed(host, extent))
        .flatMap(([node, extent]) =>
          host.loopsAround(host.lastStepOf(node)!).map((loop) => ({ host, node, extent, loop })),
        ),
    );
    const wrong = sealed.filter(({ host, extent, loop }) => {
      const verdict = checkAgainst(host, host.modSetOf(loop), extent, NOTHING, "memory and variables");
      // The full analysis gives up on a loop that writes to a prototype, which no primitive can notice.
      return verdict.kind === "blocked" ? verdict.reason !== "unsupported" : verdict.assumptions.length > 0;
    });
    assert.ok(sealed.length > 1000);
    assert.deepEqual(
      wrong.map(({ node }) => describeNode(node)),
      [],
    );
  });
});
