// The checker narrows types along the flow of control. A copy of a loop's body may know more than the loop did, and
// `mode === "b"` or `best.size` is an error where it knows that `mode` is "a" or `best` is null.
import ts from "typescript";
import { valueNumberOf } from "../../dependence/fixed-values";
import { type Legality, SAFE, unless } from "../../dependence/legality";
import { isDeclaredIn } from "../../invariants/operands";
import { isAssigned } from "../../syntax/access";
import { isBindingName } from "../../syntax/names";
import { findAll, isAccess, withParentheses } from "../../syntax/nodes";
import type { Site } from "./transformation";

/** Whether the code that `isKept` still compiles if each of `references` has only a part of its type. */
export function survivesNarrowing(
  site: Site,
  references: readonly ts.Expression[],
  isKept: (use: ts.Node) => boolean,
): Legality {
  const { project } = site.fn;
  if (references.length === 0 || !project.types.isCompiled(site.node.getSourceFile())) return SAFE;
  const narrowed = new Set(references.map((reference) => valueNumberOf(project, reference)));
  const isAtRisk = (use: ts.Expression): boolean =>
    narrowed.has(valueNumberOf(project, use)) && isKept(use) && needsWholeType(site, use);
  return unless("changes types", referencesIn(site.node.statement).find(isAtRisk));
}

export function referencesIn(root: ts.Node): ts.Expression[] {
  return findAll(root, (node): node is ts.Expression => isBindingName(node) || isAccess(node));
}

/** The targets of the loop's assignments, as far as an assignment narrows them and the next pass sees that. */
export function narrowedByAssignments({ fn: { project }, node }: Site): ts.Expression[] {
  const { types, variables } = project;
  return referencesIn(node.statement).filter((reference) => {
    const variable = ts.isIdentifier(reference) ? variables.of(reference) : undefined;
    if (!isAssigned(reference) || (variable && isDeclaredIn(node.statement, variable))) return false;
    const { declaration } = variable ?? {};
    const isInferredByFlow =
      !!declaration && ts.isVariableDeclaration(declaration) && !declaration.type && types.isOnly(reference, "any");
    return isInferredByFlow || types.hasAlternatives(reference);
  });
}

function needsWholeType({ fn: { project } }: Site, use: ts.Expression): boolean {
  const { types } = project;
  const outer = withParentheses(use);
  const { parent } = outer;
  if (types.isOnly(use, "any") || isAssigned(use)) return false;
  if (ts.isSwitchStatement(parent) || ts.isCaseClause(parent)) return true;
  if (ts.isBinaryExpression(parent)) {
    const other = parent.left === outer ? parent.right : parent.left;
    return /^[=!]==?$/.test(parent.operatorToken.getText()) && types.kindsOf(types.of(other)).join() !== "nullish";
  }
  const isReceiver = (isAccess(parent) || ts.isCallExpression(parent)) && parent.expression === outer;
  const isLookedInto =
    isReceiver || ts.isNonNullExpression(parent) || ts.isVariableDeclaration(parent) || ts.isSpreadElement(parent);
  return isLookedInto && (types.hasAlternatives(use) || project.typeText.isNarrowed(use as ts.Identifier));
}
