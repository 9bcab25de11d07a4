// The searches that no edit of ours can replace: of a list that the loop changes, or in a form that we cannot take apart.
import ts from "typescript";
import type { Step } from "../../flow/flow-graph";
import { keywordSpanOf } from "../../flow/loops";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { variesIn } from "../../invariants/operands";
import { isUnknownCall, type Verdicts } from "../../invariants/verdicts";
import { isMethodCall, spanOf } from "../../syntax/nodes";
import { code, linkToLoop, type Phrase, strong } from "../phrases";
import type { Plan, RuleContext } from "../rule";
import { isSameReference } from "./lookup";
import { lodashScansOf, type Scan, type ScanNode, scansOf } from "./scans";
import { mayBeSearch, searchOf } from "./search";

type Change = "grows" | "shrinks" | "stays";

const WORDS: Readonly<Record<Change, { readonly claim: string; readonly advice: string }>> = {
  grows: { claim: ", and grows with the loop", advice: "Keep a Map or a Set of the keys so far beside the list." },
  shrinks: {
    claim: ", for an element to take out",
    advice: "Keep what is left in a Map or a Set, and delete from that.",
  },
  stays: { claim: "", advice: "Index it by that key once, in a Map, and look up in that." },
};

/** `node` is a search or a scan, for which there is no lookup. */
export function planByHand(node: ScanNode, changes: readonly Change[], context: RuleContext): Plan | undefined {
  const { fn, verdicts, payoffs } = context;
  const scan = fn.loops.find((other) => other.node === node);
  const step = scan ? fn.flow.steps[scan.extent.first] : fn.lastStepOf(node);
  const loop = step && fn.loopsAround(step).find((other) => other !== scan);
  if (!step || !loop) return undefined;

  const search = mayBeSearch(node) && !variesIn(fn, loop, node.expression.expression) && searchOf(fn.project, node);
  const readable = search ? search.matches.map(({ key, sought }) => ({ list: search.list, key, sought })) : [];
  const scans = readable.length > 0 ? readable : scan ? scansOf(fn, scan) : lodashScansOf(fn, node);
  for (const { list, key, sought } of scans) {
    const change = variesIn(fn, loop, list) ? undefined : changeTo(fn, list, loop);
    // A readable search of a list that stays has no lookup only because something differs between the passes.
    if (!change || !changes.includes(change) || (change === "stays" && readable.length > 0)) continue;
    if (verdicts.invarianceOf(sought, loop).kind === "invariant" || fn.project.types.isOnly(list, "string")) continue;
    if (change === "stays" && !keepsKeys(verdicts, node, { list, key, sought }, step, loop)) continue;

    const byKey: Phrase = change === "stays" && key ? [" by ", code(key)] : [];
    const size = change === "grows" ? payoffs.passesOf(loop) : payoffs.sizeOf(list);
    return {
      node,
      loop,
      worth: payoffs.of(node, loop, { kind: "search", size }),
      assumptions: [],
      claim: [code(list), " is searched", ...byKey, ` on every pass${WORDS[change].claim}`],
      advice: [WORDS[change].advice],
      explanation: [
        strong("A hidden loop."),
        " Each pass of the loop at ",
        linkToLoop(loop),
        " searches the list from its start.",
      ],
      head: ts.isCallExpression(node) ? spanOf(node.expression) : keywordSpanOf(node),
      subsumes: change === "grows" ? [node] : [],
    };
  }
  return undefined;
}

/** Undefined for a stack, a queue or a window, which stay short. */
function changeTo(fn: AnalyzedFunction, list: ts.Expression, loop: Loop): Change | undefined {
  const calls = fn
    .stepsIn(loop.extent)
    .map(({ node }) => node)
    .filter((node) => isMethodCall(node, "push", "unshift", "splice", "pop", "shift"))
    .filter((call) => isSameReference(fn, call.expression.expression, list));
  if (calls.length === 0) return "stays";
  if (calls.every((call) => isMethodCall(call, "push", "unshift"))) return "grows";
  return calls.some((call) => isMethodCall(call, "splice") && call.arguments.length === 2) ? "shrinks" : undefined;
}

/** `walk` is the step that goes through the list. */
function keepsKeys(verdicts: Verdicts, node: ScanNode, { list, key }: Scan, walk: Step, loop: Loop): boolean {
  const reads = [{ first: walk.index, end: walk.index + 1 }, ...(key ? [verdicts.fn.flow.extents.get(key)] : [])];
  return [verdicts.invarianceOf(list, loop), ...reads.map((extent) => verdicts.invarianceOf(node, loop, extent))].every(
    (verdict) => verdict.kind === "invariant" && !verdict.assumptions.some(isUnknownCall),
  );
}
