// What the flow graph alone says about loops, and how types then complete it.
import ts from "typescript";
import { buildFlowGraph } from "../../flow/build";
import type { SourceLoop } from "../../flow/flow-graph";
import { keywordSpanOf } from "../../flow/loops";
import type { LoopReport, Span } from "../../report/report";
import { callbackLoopOf, callbackLoopRunning } from "../../syntax/callbacks";
import { spanOf } from "../../syntax/nodes";
import { type Routine, routineAround } from "../../syntax/routines";
import type { Loop } from "../answers";
import { moved } from "./changes";

export type LoopNode = SourceLoop["node"];

/** A loop statement, or a call that is a loop if its method is what its name suggests. Holds no syntax tree. */
export interface LoopShape {
  /** The loop's keyword, or the name of the method. */
  readonly span: Span;
  /** The whole statement or call. */
  readonly extent: Span;
  readonly nesting: Nesting;
}

/** The part of a shape that stays the same when the loop moves. */
interface Nesting {
  readonly isCallback: boolean;
  runs: Loop["runs"];
  /** Its parent in the loop-nest tree. */
  repeatedBy?: Nesting;
  /** The callback loop in whose body it is written. */
  writtenIn?: Nesting;
}

/** What types say about a loop. For a call, they may say that it is none. */
export type LoopTypes = Pick<LoopReport, "hoistable" | "cost" | "isDepthIgnored"> | "no loop";

export function isLoopNode(node: ts.Node): node is LoopNode {
  return ts.isIterationStatement(node, false) || callbackLoopOf(node) !== undefined;
}

/** `nodes` are all the loops of `routine`, reachable or not. */
export function shapesOf(routine: Routine, nodes: readonly LoopNode[]): LoopShape[] {
  const nestings = new Map<ts.Node | undefined, Nesting>();
  const shapes = nodes.map((node) => {
    const nesting: Nesting = { isCallback: ts.isCallExpression(node), runs: "never" };
    nestings.set(node, nesting);
    return { span: keywordSpanOf(node), extent: spanOf(node), nesting };
  });
  nodes.forEach((node, index) => {
    shapes[index].nesting.writtenIn = nestings.get(callbackLoopRunning(routineAround(node))?.call);
  });

  const { sourceLoops, loopNest } = buildFlowGraph(routine, () => true);
  const byHeader = new Map(sourceLoops.map(({ header, node }) => [header, nestings.get(node)]));
  for (const [header, nesting] of byHeader) {
    if (!nesting) continue;
    const own = loopNest.loopHeadedBy(header);
    const outer = own ? own.parent : loopNest.innermostLoop(header);
    nesting.runs = own ? "repeatedly" : "once";
    nesting.repeatedBy = outer && byHeader.get(outer.header);
  }
  return shapes;
}

export function movedShape({ span, extent, nesting }: LoopShape, distance: number): LoopShape {
  return { span: moved(span, distance), extent: moved(extent, distance), nesting };
}

/**
 * `shapes` must be in source order. A call of which the types are not known yet is taken for a loop. One that is no
 * loop drops out, and depth starts again in its callback, as in any other function.
 */
export function loopsOf(shapes: readonly LoopShape[], typesAt: (start: number) => LoopTypes | undefined): Loop[] {
  const loops: Loop[] = [];
  /** `scope` is the innermost callback around a loop that turned out to be an ordinary function. */
  const placed = new Map<Nesting | undefined, { scope?: Nesting; loop?: Loop & { holdsLoop: boolean } }>();
  for (const { span, nesting } of shapes) {
    const types = typesAt(span.start);
    if (types === "no loop") {
      placed.set(nesting, { scope: nesting });
      continue;
    }
    const { isCallback, runs } = nesting;
    const { scope, loop: holder } = placed.get(nesting.writtenIn) ?? {};
    const outer = placed.get(nesting.repeatedBy);
    const depth = ((outer?.scope === scope && outer?.loop?.depth) || 0) + Number(runs === "repeatedly");
    const loop = { span, isCallback, runs, depth, holdsLoop: false, hoistable: types?.hoistable ?? [] };
    if (types?.cost) Object.assign(loop, { cost: types.cost });
    if (types?.isDepthIgnored) Object.assign(loop, { isDepthIgnored: true });
    if (holder) holder.holdsLoop = true;
    placed.set(nesting, { scope, loop });
    loops.push(loop);
  }
  return loops;
}
