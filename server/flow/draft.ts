import ts from "typescript";
import { dominatorTreeOf } from "../graph/dominators";
import { type BlockId, graphOf } from "../graph/graph";
import { loopNestOf } from "../graph/loops";
import type { CallbackLoop } from "../syntax/callbacks";
import type { Routine } from "../syntax/routines";
import type { Action, Branch, Extent, FlowGraph, SourceLoop } from "./flow-graph";

interface DraftBlock {
  readonly successors: BlockId[];
  isReachable: boolean;
  handler?: BlockId;
  branch?: Branch;
}

/** A construct that a jump or an exception can land in, or has to pass through. */
export type Frame =
  | { readonly kind: "routine"; readonly routine: Routine; readonly end: BlockId }
  | { readonly kind: "statement"; readonly node: ts.Statement; readonly end: BlockId; readonly next?: BlockId }
  | { readonly kind: "catch"; readonly start: BlockId }
  | FinallyFrame;

/** A `finally` block is built once, and is left by every way that was waiting for it. */
export interface FinallyFrame {
  readonly kind: "finally";
  readonly start: BlockId;
  readonly waitingJumps: Map<BlockId, Frame>;
  hasWaitingException: boolean;
}

/**
 * A flow graph under construction. Structured code makes every edge into a block, back edges aside, before the block
 * is filled, so reachability is known as we go.
 */
export class Draft {
  readonly frames: Frame[] = [];
  private readonly blocks: DraftBlock[] = [{ successors: [], isReachable: true }];
  private readonly actions: Action[] = [];
  private readonly blockOfAction: BlockId[] = [];
  private readonly extents = new Map<ts.Node, Extent>();
  private readonly sourceLoops: SourceLoop[] = [];
  private current: BlockId = 0;
  readonly exit = this.newBlock();

  constructor(readonly isLoop: (loop: CallbackLoop) => boolean) {}

  get stepCount(): number {
    return this.actions.length;
  }

  get isReachable(): boolean {
    return this.blocks[this.current].isReachable;
  }

  newBlock(): BlockId {
    return this.blocks.push({ successors: [], isReachable: false }) - 1;
  }

  /** Adds an edge from the current block. */
  edgeTo(target: BlockId): void {
    const { successors, isReachable } = this.blocks[this.current];
    if (!isReachable || successors.includes(target)) return;
    successors.push(target);
    this.blocks[target].isReachable = true;
  }

  branch(branch: Branch): void {
    this.blocks[this.current].branch = branch;
    this.edgeTo(branch.whenTrue);
    this.edgeTo(branch.whenFalse);
  }

  /** Goes on in `block`, with no edge to it. */
  resumeAt(block: BlockId): void {
    this.current = block;
  }

  fallInto(block: BlockId = this.newBlock()): BlockId {
    this.edgeTo(block);
    return (this.current = block);
  }

  /** What follows is unreachable. */
  endPath(): void {
    this.current = this.newBlock();
  }

  emit(action: Action): void {
    // A handler must see the variables as they were when a step threw, so no write follows such a step in its block.
    if (action.kind === "write" && this.blocks[this.current].handler !== undefined) this.fallInto();
    this.actions.push(action);
    this.blockOfAction.push(this.current);
    if (mayThrow(action)) this.blocks[this.current].handler ??= this.edgeToHandler();
  }

  closeExtent(node: ts.Node, first: number): void {
    this.extents.set(node, { first, end: this.stepCount });
  }

  within(frame: Frame, build: () => void): void {
    this.frames.push(frame);
    build();
    this.frames.pop();
  }

  /** Adds an edge towards `target`, which belongs to `frame`, by way of any `finally` in between. */
  edgeOutTo(target: BlockId, frame: Frame): void {
    const stop = this.frames.findLastIndex((inner) => inner === frame || inner.kind === "finally");
    for (let depth = stop; depth < this.frames.length; depth++) {
      // Leaving a `for…of` early closes its iterator, which may throw.
      const left = this.frames[depth];
      if (left.kind === "statement" && ts.isForOfStatement(left.node) && target !== left.next)
        this.edgeToHandler(depth);
    }
    const barrier = this.frames[stop];
    if (barrier.kind !== "finally") return this.edgeTo(target);
    if (this.isReachable) barrier.waitingJumps.set(target, frame);
    this.edgeTo(barrier.start);
  }

  /** Adds an edge to where an exception goes, if one of the outermost `depth` frames is in its way. */
  edgeToHandler(depth = this.frames.length): BlockId | undefined {
    while (this.isReachable && depth > 0) {
      const frame = this.frames[--depth];
      if (frame.kind !== "catch" && frame.kind !== "finally") continue;
      if (frame.kind === "finally") frame.hasWaitingException = true;
      this.edgeTo(frame.start);
      return frame.start;
    }
    return undefined;
  }

  /** Builds a preheader and a header, and lets `build` go on from the header. */
  loop(node: SourceLoop["node"], callback: CallbackLoop | undefined, build: (header: BlockId) => void): void {
    const preheader = this.fallInto();
    const header = this.fallInto();
    const extent = { first: this.stepCount, end: this.stepCount };
    if (this.isReachable) this.sourceLoops.push({ node, callback, preheader, header, extent });
    build(header);
    extent.end = this.stepCount;
  }

  finish(routine: Routine): FlowGraph {
    // Numbered so that the exit comes last.
    const kept = [...this.blocks.keys()].filter((block) => block !== this.exit && this.blocks[block].isReachable);
    if (this.blocks[this.exit].isReachable) kept.push(this.exit);
    const ids: BlockId[] = new Array<BlockId>(this.blocks.length);
    kept.forEach((block, id) => (ids[block] = id));

    const steps = this.actions.map((action, index) =>
      Object.assign(action, { index, block: ids[this.blockOfAction[index]] as BlockId | undefined }),
    );
    const blocks = kept.map((block) => {
      const { handler, branch } = this.blocks[block];
      return {
        steps: [] as typeof steps,
        handler: handler === undefined ? undefined : ids[handler],
        branch: branch && { test: branch.test, whenTrue: ids[branch.whenTrue], whenFalse: ids[branch.whenFalse] },
      };
    });
    for (const step of steps) if (step.block !== undefined) blocks[step.block].steps.push(step);

    const graph = graphOf(kept.map((block) => this.blocks[block].successors.map((target) => ids[target])));
    const dominators = dominatorTreeOf(graph);
    return {
      routine,
      graph,
      exit: ids[this.exit],
      blocks,
      steps,
      extents: this.extents,
      sourceLoops: this.sourceLoops.map((loop) => ({
        ...loop,
        preheader: ids[loop.preheader],
        header: ids[loop.header],
      })),
      dominators,
      loopNest: loopNestOf(graph, dominators),
    };
  }
}

/** Judged without types, so even reading a variable counts: it may be undeclared or not yet initialised. */
function mayThrow(action: Action): boolean {
  switch (action.kind) {
    case "write":
    case "return":
      return false;
    case "evaluate":
      return !ts.isLiteralExpression(action.node) && !CONSTANT_KEYWORDS.has(action.node.kind);
    default:
      return true;
  }
}

const CONSTANT_KEYWORDS = new Set([ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword]);
