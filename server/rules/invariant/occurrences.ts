import type ts from "typescript";
import { append } from "../../graph/collections";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { isCandidate } from "../../invariants/candidates";
import { narrowsLaterCode } from "../../invariants/narrowing";
import { isDeclaredIn } from "../../invariants/operands";
import { type Invariant, isSafe, type Judge } from "../../invariants/verdict";
import { isBindingName } from "../../syntax/names";
import { findAll, isFunctionLiteral } from "../../syntax/nodes";

/** Finds the expressions in a loop that one value can stand in for. */
export class Occurrences {
  private readonly byShape = new Map<string, ts.Node[]>();

  constructor(private readonly fn: AnalyzedFunction) {
    for (const step of fn.flow.steps) {
      const isRepeated = step.block !== undefined && fn.flow.loopNest.depthOf(step.block) > 0;
      if (isRepeated && step.kind === "evaluate") append(this.byShape, shapeOf(fn, step.node), step.node);
    }
  }

  /** `node` and its equals, in source order. A function has none, since it has the name of its variable. */
  of(node: ts.Expression, verdict: Invariant, loop: Loop, judge: Judge): ts.Expression[] {
    if (isFunctionLiteral(node)) return [node];
    const { fn } = this;
    const { types } = fn.project;
    const [spelling, meaning] = [spellingOf(node), this.meaningOf(node, verdict)];
    const isEqual = (other: ts.Node): other is ts.Expression => {
      if (other === node) return true;
      const step = fn.lastStepOf(other);
      if (spellingOf(other) !== spelling || !step || !fn.repeats(loop, step) || !isCandidate(fn, other)) return false;
      const its = judge(other);
      if (its.kind === "blocked" || (isSafe(verdict) && !isSafe(its))) return false;
      return (
        this.meaningOf(other, its) === meaning && types.of(other) === types.of(node) && !narrowsLaterCode(fn, other)
      );
    };
    return (this.byShape.get(shapeOf(fn, node)) ?? [node]).filter(isEqual);
  }

  /** Which variables its names stand for, and which definitions in the loop give them their values. */
  private meaningOf(node: ts.Expression, { dependencies }: Invariant): string {
    const used = findAll(node, isBindingName).map((name) => this.fn.project.variables.of(name));
    const outer = used.filter((variable) => !isDeclaredIn(node, variable));
    return `${outer.map(({ id }) => id).join()} ${dependencies.map(({ write }) => write.index).join()}`;
  }
}

/** Equal expressions have equal shapes, and a shape is found without reading the whole of a long one. */
function shapeOf({ flow }: AnalyzedFunction, node: ts.Node): string {
  const { first = 0, end = 0 } = flow.extents.get(node) ?? {};
  const text = node.getSourceFile().text.slice(Math.max(node.getStart(), node.end - 256), node.end);
  return `${node.kind} ${end - first} ${text.replace(/\s+/g, "").slice(-48)}`;
}

/** The text, without the indentation of its lines unless a template makes that part of a value. */
function spellingOf(node: ts.Node): string {
  const text = node.getText();
  return text.includes("`") ? text : text.replace(/(?<!\\\r?)\n[ \t]*/g, "\n");
}
