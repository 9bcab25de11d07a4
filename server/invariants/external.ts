// Reads of files and of the page. Other programs may change those at any time, so reusing one is never proved safe.
import ts from "typescript";
import type { ExternalUse } from "../effects/effect";
import type { Extent, Step } from "../flow/flow-graph";
import { isAccess, unwrap } from "../syntax/nodes";
import type { AnalyzedFunction, Loop } from "./analyzed-function";
import { mayPoll } from "./polling";
import type { Assumption, Blocked } from "./verdict";

export function checkExternalReads(fn: AnalyzedFunction, loop: Loop, extent: Extent): Assumption[] | Blocked {
  const assumptions: Assumption[] = [];
  for (const step of fn.stepsIn(extent)) {
    for (const read of usesAt(fn, step, "read")) {
      if (mayPoll(loop)) return { kind: "blocked", reason: "varies", at: step.node };
      const write = fn
        .stepsIn(loop.extent)
        .find((other) => (read.resource === "file" ? mayWrite(fn, other, read) : changesElement(fn, other, step)));
      if (write) return { kind: "blocked", reason: "memory is written", read: step.node, at: write.node };
      assumptions.push({ kind: "stays the same", resource: read.resource, at: step.node });
    }
  }
  return assumptions;
}

/** Whether `step` only waits for a file to be read. Callbacks that run side by side would each start their own read. */
export function awaitsFile(fn: AnalyzedFunction, step: Step): boolean {
  const call = ts.isAwaitExpression(step.node) ? unwrap(step.node.expression) : undefined;
  const row = call && ts.isCallExpression(call) ? fn.project.callees.onlyBuiltinOf(call)?.row : undefined;
  return !!row?.isAsync && !row.output && !fn.loopsAround(step).some(({ callback }) => callback);
}

function usesAt(fn: AnalyzedFunction, step: Step, access: ExternalUse["access"]): ExternalUse[] {
  return fn.effectsAt(step).flatMap((effect) => (effect.kind === "external" && effect.access === access ? effect : []));
}

function mayWrite(fn: AnalyzedFunction, step: Step, read: ExternalUse): boolean {
  return usesAt(fn, step, "write").some(
    ({ resource, ending }) => resource === "file" && (ending.endsWith(read.ending) || read.ending.endsWith(ending)),
  );
}

/** Whether `step` stores into the element that `read` measures or searches, or calls an unknown method of it. */
function changesElement(fn: AnalyzedFunction, step: Step, read: Step): boolean {
  const isUnknownCall = (): boolean =>
    ts.isCallExpression(step.node) &&
    fn.effectsAt(step).some((effect) => effect.kind === "opaque" && effect.cause === "call");
  const element = objectsLeadingTo(read.node).at(0);
  if (!element || /^(document|window)$/.test(element)) return false;
  return objectsLeadingTo(step.node).includes(element) && (step.kind === "store" || isUnknownCall());
}

/** `a.b` and `a`, for `a.b.c` or `a.b.c()`. */
function objectsLeadingTo(node: ts.Node): string[] {
  const objects: string[] = [];
  for (let inner = ts.isCallExpression(node) ? unwrap(node.expression) : node; isAccess(inner);) {
    inner = unwrap(inner.expression);
    objects.push(inner.getText());
  }
  return objects;
}
