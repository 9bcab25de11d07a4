import ts from "typescript";
import { reachOfBranch } from "../invariants/conditions";
import { isSafe } from "../invariants/verdict";
import type { Verdicts } from "../invariants/verdicts";
import { expressionsAround } from "../rules/around";
import { linkToLoop, paragraph, strong } from "../rules/phrases";
import { explainAssumptions } from "../rules/plan-hover";
import { encloses, spanOf } from "../syntax/nodes";
import type { Explanation } from "./report";

/** For the keyword or the condition of a branch that goes the same way on every pass. */
export function explainBranch(verdicts: Verdicts, node: ts.Node, offset: number): Explanation | undefined {
  const isOnKeyword = (ts.isIfStatement(node) || ts.isSwitchStatement(node)) && offset < node.expression.pos;
  const condition = isOnKeyword ? node.expression : expressionsAround(node, verdicts.fn).find(isCondition);
  const level = condition && reachOfBranch(verdicts, condition)?.levels.at(-1);
  if (!condition || !level) return undefined;
  const claim = isSafe(level.verdict) ? "Invariant branch." : "Probably an invariant branch.";
  return {
    span: encloses(condition, node) ? spanOf(condition) : { start: node.getStart(), end: condition.end },
    sections: [
      paragraph(
        strong(claim),
        " The condition is the same on every pass of the loop at ",
        linkToLoop(level.loop),
        ", so it could be tested once, outside.",
      ),
      ...explainAssumptions(level.verdict.assumptions),
    ],
  };
}

function isCondition(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isSwitchStatement(parent)) return true;
  return ts.isConditionalExpression(parent) && parent.condition === node;
}
