import ts from "typescript";
import type { Definitions, Write } from "../flow/definitions";
import type { FlowGraph, SourceLoop } from "../flow/flow-graph";
import { conditionOf } from "../flow/loops";
import { isIncrement, unwrap } from "../syntax/nodes";
import type { Variable, Variables } from "../types/variables";

/** An induction variable that the loop's condition tests. */
export interface Counter {
  readonly variable: Variable;
  /** Where it gets the value that it enters the loop with, if that is one place. */
  readonly start: Write | undefined;
  readonly direction: "up" | "down";
  /** Absent for `++` and `--`. */
  readonly step: ts.Expression | undefined;
  /** Absent when the counter itself is the condition. */
  readonly bound: ts.Expression | undefined;
}

const Syntax = ts.SyntaxKind;
const COMPARISONS = new Set([
  Syntax.LessThanToken,
  Syntax.LessThanEqualsToken,
  Syntax.GreaterThanToken,
  Syntax.GreaterThanEqualsToken,
  Syntax.ExclamationEqualsToken,
  Syntax.ExclamationEqualsEqualsToken,
]);

/** A variable is a counter when the loop changes it in one place, by a fixed step, on every pass. */
export function counterOf(
  flow: FlowGraph,
  definitions: Definitions<Variable>,
  variables: Variables,
  loop: SourceLoop,
): Counter | undefined {
  const natural = flow.loopNest.loopHeadedBy(loop.header);
  const condition = conditionOf(loop.node);
  if (!natural || !condition) return undefined;
  const isInside = ({ block }: Write): boolean => block !== undefined && flow.loopNest.contains(natural, block);

  for (const [name, bound] of testsIn(condition)) {
    const variable = variables.of(name);
    const [update, ...others] = definitions.writesOf(variable).filter(isInside);
    const change = update && others.length === 0 ? changeOf(update) : undefined;
    const block = update?.block;
    if (!change || block === undefined || flow.loopNest.innermostLoop(block) !== natural) continue;
    if (!natural.latches.every((latch) => flow.dominators.dominates(block, latch))) continue;
    const stepVariable = change.step && ts.isIdentifier(change.step) ? variables.of(change.step) : undefined;
    if (stepVariable && definitions.writesOf(stepVariable).some(isInside)) continue;
    const entering = definitions
      .reachingAt(variable, flow.steps[loop.extent.first])
      .filter((write) => write === "entry" || !isInside(write));
    const start = entering.length === 1 && entering[0] !== "entry" ? entering[0] : undefined;
    return { variable, start, ...change, bound };
  }
  return undefined;
}

/** The variables that the condition compares, each with what it is compared to. */
function testsIn(condition: ts.Expression): [ts.Identifier, ts.Expression | undefined][] {
  const tests: [ts.Identifier, ts.Expression | undefined][] = [];
  const add = (side: ts.Expression, other?: ts.Expression): void => {
    const node = unwrap(side);
    const name = isIncrement(node) ? unwrap(node.operand) : node;
    if (ts.isIdentifier(name)) tests.push([name, other && unwrap(other)]);
  };
  const pending = [condition];
  for (const part of pending) {
    const node = unwrap(part);
    if (!ts.isBinaryExpression(node)) add(node);
    else if (node.operatorToken.kind === Syntax.AmpersandAmpersandToken) pending.push(node.left, node.right);
    else if (COMPARISONS.has(node.operatorToken.kind))
      [node.left, node.right].forEach((side, i) => add(side, i ? node.left : node.right));
  }
  return tests;
}

function changeOf({ source, node: name }: Write): Pick<Counter, "direction" | "step"> | undefined {
  if (source.kind !== "update" && source.kind !== "expression") return undefined;
  const node = unwrap(source.node);
  if (isIncrement(node) && source.kind === "update")
    return { direction: node.operator === Syntax.PlusPlusToken ? "up" : "down", step: undefined };
  if (!ts.isBinaryExpression(node) || unwrap(node.left).getText() !== name.text) return undefined;
  const step = unwrap(node.right);
  if (!ts.isNumericLiteral(step) && !ts.isIdentifier(step)) return undefined;
  const { kind } = node.operatorToken;
  if (kind === Syntax.PlusEqualsToken || kind === Syntax.PlusToken) return { direction: "up", step };
  return kind === Syntax.MinusEqualsToken || kind === Syntax.MinusToken ? { direction: "down", step } : undefined;
}
