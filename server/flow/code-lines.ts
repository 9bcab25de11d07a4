import ts from "typescript";
import { callbackLoopOf } from "../syntax/callbacks";
import { isCallee, type Span, spanOf, unwrap, walk } from "../syntax/nodes";
import type { Routine } from "../syntax/routines";
import type { Block, FlowGraph, Step } from "./flow-graph";
import { type CodeLine, ELLIPSIS, type Fragment, shortened } from "./listing";
import { keywordSpanOf } from "./loops";

const MAX_LINE_LENGTH = 100;

/** Puts the steps of a block back into source text: a line for each largest statement or expression that ends in it. */
export class CodeLines {
  /** By the index of their last step. */
  private readonly largestNodes = new Map<number, { node: ts.Node; first: number }>();
  private readonly loopBodies: ReadonlySet<ts.Node | undefined>;
  private readonly loopCalls: ReadonlySet<ts.Node | undefined>;
  private readonly file: ts.SourceFile;

  constructor(private readonly flow: FlowGraph) {
    this.file = flow.routine.getSourceFile();
    this.loopBodies = new Set(flow.sourceLoops.map(({ callback }) => callback?.body));
    this.loopCalls = new Set(flow.sourceLoops.map(({ callback }) => callback?.call));
    // An extent is recorded after those within it.
    for (const [node, { first, end }] of flow.extents) {
      if (first < end && fitsOnALine(node)) this.largestNodes.set(end - 1, { node, first });
    }
  }

  of({ steps, branch }: Block): CodeLine[] {
    if (steps.length === 0) return [];
    const start = steps[0].index;
    const lines: CodeLine[] = [];
    let end = start + steps.length;
    const test = branch && this.flow.extents.get(branch.test);
    if (branch && test) {
      lines.push(this.quote(branch.test, start, ts.isCaseClause(branch.test.parent) ? "case " : ""));
      end = test.first;
    }
    while (end > start) {
      const step = this.flow.steps[--end];
      const largest = this.largestNodes.get(end);
      const line = largest ? this.lineOfNode(largest.node, start, lines.length === 0) : this.lineOfStep(step, start);
      if (line && !saysNothing(line)) lines.push(line);
      const value = "source" in step && step.source.kind === "expression" ? step.source.node : undefined;
      end = largest?.first ?? (line && value && this.flow.extents.get(value)?.first) ?? end;
    }
    return lines.reverse();
  }

  private lineOfNode(node: ts.Node, start: number, isLast: boolean): CodeLine | undefined {
    if (ts.isSwitchStatement(node.parent)) return this.quote(node, start, "switch ");
    if (ts.isClassDeclaration(node)) return this.headOf(node, start, node.members.pos, " … }");
    // An operand that is only a name will be seen where it is used.
    const isShownElsewhere = ts.isExpression(node) && (this.isShownByLoop(node) || (isPath(node) && !isLast));
    return isShownElsewhere ? undefined : this.quote(node, start);
  }

  /** The header of a loop shows its call, its callback, and a name that it ranges over. */
  private isShownByLoop(node: ts.Expression): boolean {
    const { parent } = node;
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return isPath(node);
    if (this.loopCalls.has(node) || this.loopBodies.has(unwrap(node))) return true;
    return this.loopCalls.has(parent) && isCalledMethod(node) && (isPath(node) || this.loopCalls.has(node.expression));
  }

  private lineOfStep(step: Step, start: number): CodeLine | undefined {
    switch (step.kind) {
      case "advance":
        return this.lineOfHeader(step.node, start);
      case "return":
      case "declare":
        return undefined;
      case "dispose": {
        const names = step.node.declarations
          .filter(({ name }) => ts.isIdentifier(name))
          .map(({ name }) => name.getText());
        return this.line(spanOf(step.node), [{ text: `dispose of ${names.join(", ")}` }]);
      }
      case "write":
      case "store":
      case "destructure":
        if (step.source.kind === "exception") return this.quote(step.node, start, "catch ");
        if (step.source.kind === "default") return this.quote(step.node.parent, start);
        if (step.source.kind !== "expression" || step.kind === "destructure") return undefined;
        return this.quote(step.source.node.parent, start);
      default:
        return this.quote(step.node, start);
    }
  }

  private lineOfHeader(loop: Extract<Step, { kind: "advance" }>["node"], start: number): CodeLine {
    if (!ts.isCallExpression(loop)) return this.headOf(loop, start, loop.statement.pos, "");
    const head = this.headOf(loop, start, callbackLoopOf(loop)?.body.body.pos ?? loop.end, " …)");
    return { ...head, span: { start: keywordSpanOf(loop).start, end: head.span.end } };
  }

  private headOf(node: ts.Node, start: number, end: number, suffix: string): CodeLine {
    return this.line({ start: node.getStart(this.file), end }, [
      ...this.fragmentsOf(node, start, end),
      { text: suffix },
    ]);
  }

  private quote(node: ts.Node, start: number, prefix = ""): CodeLine {
    return this.line(spanOf(node), [{ text: prefix }, ...this.fragmentsOf(node, start)]);
  }

  /** The text of `root`, with an ellipsis for each function body, and for what was computed before the step `start`. */
  private fragmentsOf(root: ts.Node, start: number, end = root.end): Fragment[] {
    const fragments: Fragment[] = [];
    let position = root.getStart(this.file);
    const limit = Math.min(end, position + MAX_LINE_LENGTH * 20);
    walk(root, (node) => {
      if (node.pos >= limit) return false;
      if (node.pos >= position && this.file.text.slice(node.pos, node.getStart(this.file)).includes("/")) {
        // On one line, a comment would seem to run on over the code.
        fragments.push(...this.copy(position, node.pos), { text: " " });
        position = node.getStart(this.file);
      }
      if (node === root || !this.isLeftOut(node, start)) return true;
      fragments.push(...this.copy(position, Math.min(limit, node.getStart(this.file))), ELLIPSIS);
      position = node.end;
      return false;
    });
    if (position < limit) fragments.push(...this.copy(position, limit));
    return position < end && limit < end ? [...fragments, ELLIPSIS] : fragments;
  }

  private isLeftOut(node: ts.Node, start: number): boolean {
    if (this.loopCalls.has(node)) return true;
    if (ts.isBlock(node) || this.loopBodies.has(node.parent)) return "body" in node.parent && node.parent.body === node;
    const extent = this.flow.extents.get(node);
    if (!extent || extent.end > start || extent.first === extent.end || !ts.isExpression(node)) return false;
    return !isPath(node) && !this.loopBodies.has(unwrap(node)) && !isCalledMethod(node);
  }

  /** Joins the lines of the text. */
  private copy(start: number, end: number): Fragment[] {
    const { text } = this.file;
    const fragments: Fragment[] = [];
    for (const [index, part] of text
      .slice(start, end)
      .split(/(\s*[\n\r\u2028\u2029]\s*)/)
      .entries()) {
      const next = start + part.length;
      const needsNoSpace = /[([]/.test(text[start - 1]) || /^(\??\.\w|[)\]])/.test(text.slice(next, next + 3));
      fragments.push(index % 2 === 0 ? { text: part, start } : { text: needsNoSpace ? "" : " " });
      start = next;
    }
    return fragments;
  }

  private line(span: Span, fragments: readonly Fragment[]): CodeLine {
    return { span, fragments: shortened(fragments, MAX_LINE_LENGTH) };
  }
}

/** Such as `… ? … : …`. */
function saysNothing({ fragments }: CodeLine): boolean {
  return fragments.includes(ELLIPSIS) && !fragments.some(({ text }) => /[\p{L}\p{N}]/u.test(text));
}

function fitsOnALine(node: ts.Node): boolean {
  return (
    ts.isExpression(node) ||
    ts.isVariableDeclarationList(node) ||
    ts.isVariableStatement(node) ||
    ts.isExpressionStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isThrowStatement(node) ||
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isExportAssignment(node)
  );
}

/** Such as `this.rows`: it reads better repeated than left out. */
function isPath(node: ts.Expression): boolean {
  for (let length = 0; length < 4 && ts.isPropertyAccessExpression(node); length++) node = node.expression;
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

function isCalledMethod(node: ts.Node): node is ts.PropertyAccessExpression {
  return isCallee(node) && ts.isPropertyAccessExpression(node);
}

/** What to call a routine. */
export function titleOf(routine: Routine): string {
  if (ts.isSourceFile(routine)) return "top level";
  const name = ts.getNameOfDeclaration(routine)?.getText().replace(/\s+/g, " ");
  const unnamed = ts.isConstructorDeclaration(routine)
    ? "constructor"
    : ts.isClassStaticBlockDeclaration(routine)
      ? "static block"
      : "anonymous function";
  const owner = ts.isClassLike(routine.parent) && routine.parent.name;
  return (owner ? `${owner.text}.` : "") + (name || unnamed);
}
