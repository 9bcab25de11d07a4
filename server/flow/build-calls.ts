// The calls of a function as the passes of a loop, so that what holds for loops can be asked of them.
import ts from "typescript";
import type { CallbackLoop } from "../syntax/callbacks";
import type { FunctionWithBody } from "../syntax/routines";
import { buildRoutine } from "./build";
import { bind } from "./build-patterns";
import { Draft } from "./draft";
import type { FlowGraph, RepeatedCalls } from "./flow-graph";

/** The graph of `code` with its body as the outermost loop. */
export function buildGraphOfCalls(
  code: FunctionWithBody,
  calls: RepeatedCalls,
  isLoop: (loop: CallbackLoop) => boolean,
): FlowGraph {
  const draft = new Draft(isLoop);
  const fixed = code.parameters.filter((parameter) => calls.fixed.has(parameter));
  draft.fallInto();
  draft.emit({ kind: "wait", node: code, runsOtherCode: calls.otherCodeRuns !== "never" });
  for (const node of fixed) bind(draft, node.name, { kind: "parameter", node }, node.initializer);
  draft.loop(standInFor(code), undefined, (header) => {
    draft.emit({ kind: "wait", node: code, runsOtherCode: calls.otherCodeRuns === "between calls" });
    const start = draft.newBlock();
    draft.edgeTo(start);
    draft.edgeTo(draft.exit);
    draft.resumeAt(start);
    buildRoutine(draft, code, header, fixed);
  });
  const graph = draft.finish(code);
  const [outermost, ...others] = graph.sourceLoops;
  return { ...graph, sourceLoops: [{ ...outermost, calls }, ...others] };
}

/** An empty loop statement that spans the function, so that all which is declared there belongs to one pass. */
function standInFor(code: FunctionWithBody): ts.IterationStatement {
  const placed = <T extends ts.Node>(node: T, range: ts.TextRange): T =>
    Object.assign(ts.setTextRange(node, range), { parent: code });
  const body = placed(ts.factory.createBlock([]), code.body);
  return placed(ts.factory.createForStatement(undefined, undefined, undefined, body), code);
}
