// Whether a whole declaration or assignment may move ahead of its loop.
import ts from "typescript";
import type { Write } from "../../flow/definitions";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { isDeclaredIn } from "../../invariants/operands";
import { isInScopeAt, type Target } from "../../invariants/speculation";
import { holds } from "../../invariants/verdict";
import { encloses, withWrappers } from "../../syntax/nodes";
import { isRoutine } from "../../syntax/routines";
import type { Variable } from "../../types/variables";

export type Movable = ts.VariableStatement | ts.ExpressionStatement;

/** The step that gives the value of `node` to a variable. */
export function writeOf(fn: AnalyzedFunction, node: ts.Expression): Write | undefined {
  const next = fn.flow.steps.at(fn.flow.extents.get(node)?.end ?? 0);
  return next?.kind === "write" && next.source.kind === "expression" && next.source.node === withWrappers(node)
    ? next
    : undefined;
}

/** The statement that does nothing but `write`, if it can move. Its value is for the caller to judge. */
export function movableStatementOf(
  fn: AnalyzedFunction,
  write: Write,
  target: Target,
  moved: readonly Variable[],
): Movable | undefined {
  const { parent } = write.node;
  const statement = ts.isVariableDeclaration(parent) ? parent.parent.parent : parent.parent;
  const variable = fn.project.variables.of(write.node);
  if (!ts.isBlock(statement.parent) || fn.definitions.isLiveAt(variable, target.loop.header)) return undefined;
  if (hasDirective(statement) || !isInScopeAt(fn, statement, target.anchor, moved)) return undefined;
  if (ts.isVariableStatement(statement))
    return mayDeclareEarly(fn, statement, variable, target) ? statement : undefined;
  const isAssignment = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return ts.isExpressionStatement(statement) && isAssignment && mayAssignEarly(fn, write, variable, target)
    ? statement
    : undefined;
}

function hasDirective(statement: ts.Node): boolean {
  return statement.getSourceFile().text.slice(statement.pos, statement.getStart()).includes("loop-insight");
}

function mayDeclareEarly(
  fn: AnalyzedFunction,
  statement: ts.VariableStatement,
  variable: Variable,
  { anchor }: Target,
): boolean {
  const { variables } = fn.project;
  const { declarations, flags } = statement.declarationList;
  const isPlain = declarations.length === 1 && !(flags & ts.NodeFlags.Using) && variables.isBlockScoped(variable);
  if (!isPlain || !variables.isConstant(variable)) return false;
  // In its wider scope the name must not meet another use of it. A function's body shares one with its parameters.
  const { parent } = anchor.node;
  const list = ts.isCaseOrDefaultClause(parent) ? parent.parent : parent;
  const isShared =
    !ts.isSourceFile(list) &&
    (isRoutine(list.parent) || ts.isCatchClause(list.parent)) &&
    !ts.isSourceFile(list.parent);
  const isGlobal = ts.isSourceFile(list) && variables.isInScope(variable.name, list);
  const isUnaffected = (name: ts.Identifier): boolean => {
    const { declaration } = variables.of(name);
    const callback = declaration && ts.isParameter(declaration) ? declaration.parent : undefined;
    return (
      declaration === variable.declaration || (!!callback && encloses(list, callback) && !encloses(callback, statement))
    );
  };
  return !isGlobal && usesOfName(fn, isShared ? list.parent : list, variable).every(isUnaffected);
}

function mayAssignEarly(fn: AnalyzedFunction, write: Write, variable: Variable, { loop, anchor }: Target): boolean {
  const { definitions, flow, project } = fn;
  const { block } = write;
  if (block === undefined || !fn.facts.scope.isLocal(variable) || project.variables.isShared(variable)) return false;
  if (isDeclaredIn(anchor.node, variable) || project.throwing.mayFail(write) || fn.deferred.length > 0) return false;
  const steps = [...definitions.writesOf(variable), ...definitions.readsOf(variable)];
  const stepNodes = new Set<ts.Node>(steps.map(({ node }) => node));
  const isInClosure = (name: ts.Identifier): boolean =>
    !stepNodes.has(name) && name.parent !== variable.declaration && project.variables.of(name) === variable;
  if (
    usesOfName(fn, fn.routine, variable).some(isInClosure) ||
    project.variables.assignmentsOf(variable) === "anywhere"
  )
    return false;

  const isOnlyDefinition = definitions
    .writesOf(variable)
    .every((other) => other === write || !encloses(anchor.node, other.node));
  const isSeenOnlyAfterWrite = loop.natural.exits.every(
    ({ from, to }) =>
      !definitions.isLiveAt(variable, to) ||
      (flow.dominators.dominates(block, from) && flow.blocks[from].handler !== to),
  );
  const isPlainLoop = !loop.callback && flow.blocks[loop.preheader].handler === undefined;
  return (
    isPlainLoop && isOnlyDefinition && isSeenOnlyAfterWrite && !steps.some(({ index }) => holds(anchor.prefix, index))
  );
}

function usesOfName(fn: AnalyzedFunction, root: ts.Node, { name }: Variable): ts.Identifier[] {
  return fn.identifiersNamed(name).filter((use) => encloses(root, use));
}
