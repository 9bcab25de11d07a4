import type ts from "typescript";
import type { DominatorTree } from "../graph/dominators";
import type { BlockId, Graph } from "../graph/graph";
import type { LoopNest } from "../graph/loops";
import type { CallbackLoop } from "../syntax/callbacks";
import type { Routine } from "../syntax/routines";

/** The control-flow graph of one routine. Block 0 is the entry. */
export interface FlowGraph {
  readonly routine: Routine;
  readonly graph: Graph;
  /** Absent when the routine never ends. */
  readonly exit: BlockId | undefined;
  readonly blocks: readonly Block[];
  /** Every step in source order of evaluation, unreachable ones included, so that a node's steps are adjacent. */
  readonly steps: readonly Step[];
  /** The steps of each statement and expression. */
  readonly extents: ReadonlyMap<ts.Node, Extent>;
  /** The reachable loops of the source text, each after those around it, whether or not they repeat. */
  readonly sourceLoops: readonly SourceLoop[];
  readonly dominators: DominatorTree;
  readonly loopNest: LoopNest;
}

export interface Block {
  readonly steps: readonly Step[];
  /** Where control goes when one of the steps throws, if a `try` or `using` in this routine is in the way. */
  readonly handler: BlockId | undefined;
  /** Present when the block ends in a condition or a `case` that can go either way. */
  readonly branch: Branch | undefined;
}

export interface Branch {
  readonly test: ts.Expression;
  readonly whenTrue: BlockId;
  readonly whenFalse: BlockId;
}

/** The steps from `first` up to, but without, `end`. */
export interface Extent {
  readonly first: number;
  readonly end: number;
}

export interface SourceLoop {
  readonly node: ts.IterationStatement | ts.CallExpression;
  /** Present when the loop is a call that runs a callback. */
  readonly callback: CallbackLoop | undefined;
  /** Present when the passes are the calls of the routine itself. `node` is then a stand-in that spans the routine. */
  readonly calls?: RepeatedCalls;
  /** The header's only predecessor outside the loop. */
  readonly preheader: BlockId;
  /** No two source loops share a header. It heads a natural loop unless the loop never repeats. */
  readonly header: BlockId;
  /** The steps that the text would repeat: all but the initializer, the iterable, or the receiver and arguments. */
  readonly extent: Extent;
}

/** What is taken to hold when a function is called again and again. */
export interface RepeatedCalls {
  /** The parameters that get the same argument each time, and the function itself if it gets the same `this`. */
  readonly fixed: ReadonlySet<ts.Node>;
  /** From the anchor on. What runs between the calls also runs before the first. */
  readonly otherCodeRuns: "never" | "before the first call" | "between calls";
  /** The statement in front of which a value for all calls can be declared. */
  readonly anchor: ts.Statement | undefined;
  /** Whether control may pass by the calls from there. */
  readonly isConditional: boolean;
}

export type Step = Action & {
  readonly index: number;
  /** Absent for unreachable steps. */
  readonly block: BlockId | undefined;
};

/** One thing that the program does. Its operands were evaluated by earlier steps. */
export type Action =
  /** Reads a variable. */
  | { readonly kind: "read"; readonly node: ts.Identifier }
  /** Computes any other expression from its operands. For an assignment this follows the write. */
  | { readonly kind: "evaluate"; readonly node: ts.Expression }
  /** Gives a value to a variable. */
  | { readonly kind: "write"; readonly node: ts.Identifier; readonly source: Source }
  /** Gives a value to a property or an element. */
  | { readonly kind: "store"; readonly node: ts.AccessExpression; readonly source: Source }
  /** Takes a value apart. The writes and stores of the pattern's parts follow. */
  | { readonly kind: "destructure"; readonly node: Pattern; readonly source: Source }
  /** Asks for the next element, key or callback arguments. */
  | { readonly kind: "advance"; readonly node: ts.ForOfStatement | ts.ForInStatement | ts.CallExpression }
  /** Hands a value to the caller of `from`, which is the routine itself or one of its callback loops. */
  | { readonly kind: "return"; readonly node: ts.ReturnStatement | ts.Expression; readonly from: Routine }
  /** Waits for the next call, in a graph whose outermost loop is the calls of the routine. */
  | { readonly kind: "wait"; readonly node: Routine; readonly runsOtherCode: boolean }
  | { readonly kind: "throw"; readonly node: ts.ThrowStatement }
  /** Creates a class, enum or namespace, or exports a value. */
  | { readonly kind: "declare"; readonly node: ts.Statement }
  | { readonly kind: "dispose"; readonly node: ts.VariableDeclarationList };

export type Pattern = ts.BindingPattern | ts.AssignmentPattern;

/** Where a written value comes from. */
export type Source =
  | { readonly kind: "expression"; readonly node: ts.Expression }
  /** The result of `x += e` or `x++`. */
  | { readonly kind: "update"; readonly node: ts.Expression }
  | { readonly kind: "parameter"; readonly node: ts.ParameterDeclaration }
  | { readonly kind: "element"; readonly node: ts.ForOfStatement | ts.ForInStatement }
  /** One part of the pattern that `node` stands in. */
  | { readonly kind: "part"; readonly node: ts.Node }
  /** The value of `from`, or of the default `node` when that is undefined. */
  | { readonly kind: "default"; readonly node: ts.Expression; readonly from: Source }
  | { readonly kind: "declaration"; readonly node: ts.FunctionDeclaration | ts.ClassDeclaration }
  | { readonly kind: "exception"; readonly node: ts.CatchClause }
  /** `let x;` */
  | { readonly kind: "undefined"; readonly node: ts.VariableDeclaration };
