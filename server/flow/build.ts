import ts from "typescript";
import type { BlockId } from "../graph/graph";
import type { CallbackLoop } from "../syntax/callbacks";
import { isAsync, type Routine } from "../syntax/routines";
import { buildExpression } from "./build-expressions";
import { bind } from "./build-patterns";
import { buildStatements } from "./build-statements";
import { Draft } from "./draft";
import type { FlowGraph } from "./flow-graph";

/** The graph of `routine`. The callbacks that `isLoop` confirms become loops in it; other functions stay outside. */
export function buildFlowGraph(routine: Routine, isLoop: (loop: CallbackLoop) => boolean = () => false): FlowGraph {
  const draft = new Draft(isLoop);
  draft.fallInto();
  buildRoutine(draft, routine, draft.exit);
  return draft.finish(routine);
}

export function buildCallbackLoop(draft: Draft, loop: CallbackLoop): void {
  const after = draft.newBlock();
  draft.loop(loop.call, loop, (header) => {
    draft.emit({ kind: "advance", node: loop.call });
    const start = draft.newBlock();
    draft.edgeTo(start);
    draft.edgeTo(after);
    draft.resumeAt(start);
    const buildBody = (): void => buildRoutine(draft, loop.body, header);
    // An async callback turns an exception into a rejection, and the loop goes on.
    if (isAsync(loop.body)) draft.within({ kind: "catch", start: header }, buildBody);
    else buildBody();
  });
  draft.resumeAt(after);
}

/** The parameters that are `bound` have their values already. */
export function buildRoutine(draft: Draft, routine: Routine, end: BlockId, bound: readonly ts.Node[] = []): void {
  draft.within({ kind: "routine", routine, end }, () => {
    for (const parameter of "parameters" in routine ? routine.parameters : []) {
      if (!bound.includes(parameter))
        bind(draft, parameter.name, { kind: "parameter", node: parameter }, parameter.initializer);
    }
    const body = ts.isSourceFile(routine) ? routine : "body" in routine ? routine.body : initializerOf(routine);
    if (body && (ts.isBlock(body) || ts.isSourceFile(body))) {
      buildStatements(draft, body.statements);
    } else if (body) {
      buildExpression(draft, body);
      draft.emit({ kind: "return", node: body, from: routine });
    }
    draft.edgeTo(end);
  });
}

function initializerOf(routine: Routine): ts.Expression | undefined {
  return ts.isPropertyDeclaration(routine) ? routine.initializer : undefined;
}
