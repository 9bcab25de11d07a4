// What the compiler could reject in a copy of a loop's body. It narrows types along the flow of control, so a copy may
// know more than the loop did: `mode === "b"` is an error where `mode` is "a", and `best.size` where `best` is null.
import ts from "typescript";
import { valueNumberOf } from "../../dependence/fixed-values";
import { type Legality, SAFE, unless } from "../../dependence/legality";
import { jumpsOutOf } from "../../flow/loops";
import { isDeclaredIn } from "../../invariants/operands";
import { isAssigned } from "../../syntax/access";
import { isBindingName } from "../../syntax/names";
import { encloses, findAll, isAccess, withParentheses } from "../../syntax/nodes";
import {
  type Branch,
  conditionOfBranch,
  isBranch,
  isJunction,
  keepDeclarations,
  type Specialiser,
} from "./specialiser";
import { isOfOnePass, type Site } from "./transformation";

/** Whether each of the copies can do without the code that it drops. */
export function* survivesDropping(site: Site, copies: readonly Specialiser[]): Iterable<Legality> {
  yield keepDeclarations(copies);
  for (const copy of copies.filter(({ dropped }) => dropped.length > 0)) {
    const unassigned = narrowedByAssignments(site).filter((target) => copy.drops(target));
    yield survivesNarrowing(site, [...unassigned, ...testedMoreSharply(site, copy)], (use) => !copy.drops(use));
    yield unless("leaves unused", unusedIn(site, copy, copies.length === 1));
  }
}

/** The `else` of `box && i === 0` learns that there is no `box` once the comparison is gone. A second test may mind. */
function testedMoreSharply({ fn: { project }, node }: Site, copy: Specialiser): ts.Expression[] {
  const choices = findAll(node.statement, (other) => isBranch(other) || isJunction(other));
  const testedBy = (choice: Branch | ts.BinaryExpression): ts.Expression[] =>
    narrowedByTest(isBranch(choice) ? conditionOfBranch(choice) : choice).filter((reference) => !copy.drops(reference));
  const tested = choices.flatMap(testedBy);
  const isTestedAgain = (reference: ts.Expression): boolean =>
    tested.some(
      (same) => same.pos > reference.pos && valueNumberOf(project, same) === valueNumberOf(project, reference),
    );
  return choices
    .filter((choice) => copy.dropped.some((gone) => encloses(choice, gone)))
    .flatMap(testedBy)
    .filter(isTestedAgain);
}

/** A variable of the loop must have a use in each copy, while any other keeps its uses in one of two copies. */
function unusedIn({ fn: { project }, node }: Site, copy: Specialiser, isOnlyCopy: boolean): ts.Node | undefined {
  const { noUnusedLocals, noUnusedParameters } = project.types.options;
  const file = node.getSourceFile();
  if (!(noUnusedLocals || noUnusedParameters) || !project.types.isCompiled(file)) return undefined;
  return copy.dropped
    .flatMap((gone) => findAll(gone, isBindingName))
    .find((name) => {
      const variable = project.variables.of(name);
      const isOfLoop = isDeclaredIn(node, variable);
      if (!isOfLoop && !isOnlyCopy) return false;
      const scope = isOfLoop ? node : variable.owner?.getSourceFile() === file ? variable.owner : file;
      const left = findAll(scope, isBindingName)
        .filter((other) => other.text === name.text && project.variables.of(other) === variable)
        .filter((other) => !copy.drops(other));
      const isDeclaration = ({ parent }: ts.Node): boolean =>
        parent === variable.declaration || !!ts.findAncestor(parent, ts.isImportClause);
      return left.length > 0 && left.every((other) => isDeclaration(other) || isAssigned(other));
    });
}

/** What the checker may narrow by a condition. `a < b` narrows nothing. */
export function narrowedByTest(test: ts.Expression): ts.Expression[] {
  const isOrdering = (node: ts.Node): boolean =>
    ts.isBinaryExpression(node) && /^[<>]=?$/.test(node.operatorToken.getText());
  return referencesIn(test).filter(
    (reference) => !ts.findAncestor(reference, (node) => (node === test.parent ? "quit" : isOrdering(node))),
  );
}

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

function referencesIn(root: ts.Node): ts.Expression[] {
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

/** What a test rules out by leaving the loop stays ruled out in the next copy. */
export function narrowedByExits(site: Site): ts.Expression[] {
  const { fn, node } = site;
  const jumps = jumpsOutOf(node);
  const isTest = (other: ts.Node): other is ts.IfStatement | ts.SwitchStatement =>
    (ts.isIfStatement(other) || ts.isSwitchStatement(other)) && jumps.some((jump) => other.pos < jump.pos);
  return findAll(node.statement, isTest)
    .flatMap(({ expression }) => narrowedByTest(expression))
    .filter((reference) => !isOfOnePass(site, reference) && fn.project.types.hasAlternatives(reference));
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
