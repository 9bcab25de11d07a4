// Turns each update of an accumulator into statements that change it in place.
import ts from "typescript";
import { keepsComments, type Printer, type Statements, statementsFor } from "../../edits/printer";
import type { TextEdit } from "../../edits/text-edit";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { spanOf, unwrap } from "../../syntax/nodes";
import { choicesOf } from "../accumulators";
import type { StatedAssumption } from "../rule";
import type { Holder } from "./accumulation";
import { type Additions, additionsOf } from "./additions";
import { mayBeCopy } from "./copy";

export interface InPlace {
  readonly edits: readonly TextEdit[];
  readonly assumptions: readonly StatedAssumption[];
}

/** Undefined unless all the copies can go. */
export function inPlace(fn: AnalyzedFunction, holder: Holder): InPlace | undefined {
  const { variable, updates, isOfReduce } = holder;
  const name = ts.getNameOfDeclaration(variable.declaration);
  if (!name || !ts.isIdentifier(name)) return undefined;
  const additions = new Map<ts.Node, Additions>();
  for (const copy of updates.flatMap(choicesOf).filter(mayBeCopy)) {
    const found = additionsOf(fn, copy, name);
    if (!found) return undefined;
    additions.set(copy, found);
  }

  const edits: TextEdit[] = [];
  for (const update of updates) {
    const changes = changesFor(update, additions);
    if (!changes) continue;
    const place = ts.isArrowFunction(update.parent) ? update : isOfReduce ? update.parent : update.parent.parent;
    if (!ts.isExpression(place) && !ts.isReturnStatement(place) && !ts.isExpressionStatement(place)) return undefined;
    const edit = statementsFor(place, (printer) => [
      ...changes(printer),
      ...(isOfReduce ? [printer.statement(`return ${name.text}`)] : []),
    ]);
    if (!keepsComments(place, edit.text) || /@ts-(ignore|expect-error)/.test(place.getFullText())) return undefined;
    edits.push(edit);
  }
  const assumptions = [...additions.values()].flatMap((it) => it.assumptions);
  return { edits: [...constantFor(fn, holder), ...edits], assumptions };
}

/** Undefined if `update` leaves the accumulator as it is, and does nothing else. */
function changesFor(update: ts.Expression, additions: ReadonlyMap<ts.Node, Additions>): Statements | undefined {
  const node = unwrap(update);
  if (!ts.isConditionalExpression(node)) return additions.get(node)?.statements;
  const [whenTrue, whenFalse] = [node.whenTrue, node.whenFalse].map((choice) => changesFor(choice, additions));
  const condition = withoutParentheses(node.condition);
  if (whenTrue) return (printer) => [printer.if(printer.text(condition), whenTrue, whenFalse)];
  return (printer) => [
    whenFalse
      ? printer.if(negated(condition, printer), whenFalse)
      : printer.statement(`void (${printer.text(condition)})`),
  ];
}

function negated(condition: ts.Expression, printer: Printer): string {
  if (ts.isPrefixUnaryExpression(condition) && condition.operator === ts.SyntaxKind.ExclamationToken)
    return printer.text(withoutParentheses(condition.operand));
  const operator = ts.isBinaryExpression(condition) ? condition.operatorToken.getText() : "";
  if (ts.isBinaryExpression(condition) && /^[=!]==?$/.test(operator)) {
    const opposite = (operator.startsWith("=") ? "!" : "=") + operator.slice(1);
    return `${printer.text(condition.left)} ${opposite} ${printer.text(condition.right)}`;
  }
  return ts.isLeftHandSideExpression(condition) ? `!${printer.text(condition)}` : `!(${printer.text(condition)})`;
}

function withoutParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? withoutParentheses(node.expression) : node;
}

/** A `let` that is no longer assigned becomes a `const`, as linters ask. */
function constantFor({ project, definitions }: AnalyzedFunction, { variable, updates }: Holder): TextEdit[] {
  const { declaration } = variable;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return [];
  const list = declaration.parent;
  const isOnlyLet =
    ts.isVariableDeclarationList(list) && list.declarations.length === 1 && list.flags & ts.NodeFlags.Let;
  const areAllGone =
    project.variables.assignmentsOf(variable).length === updates.length &&
    definitions.writesOf(variable).length === updates.length + 1 &&
    !updates.some((update) => ts.isIdentifier(unwrap(update)));
  const { start } = spanOf(list);
  return isOnlyLet && areAllGone ? [{ start, end: start + "let".length, text: "const" }] : [];
}
