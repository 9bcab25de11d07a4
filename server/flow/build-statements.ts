import ts from "typescript";
import { buildBranch, buildClass, buildExpression } from "./build-expressions";
import { buildBreakOrContinue, buildReturn, buildThrow, buildTry, openDisposal } from "./build-jumps";
import { buildLoop } from "./build-loops";
import { bind } from "./build-patterns";
import type { Draft } from "./draft";

export function buildStatements(draft: Draft, statements: readonly ts.Statement[]): void {
  declareFunctions(draft, statements);
  buildSequence(draft, statements);
}

/** Function declarations take effect at the start of their scope. */
function declareFunctions(draft: Draft, statements: readonly ts.Statement[]): void {
  for (const node of statements) {
    if (ts.isFunctionDeclaration(node) && node.name && node.body) {
      draft.emit({ kind: "write", node: node.name, source: { kind: "declaration", node } });
    }
  }
}

function buildSequence(draft: Draft, statements: readonly ts.Statement[]): void {
  const disposals: (() => void)[] = [];
  for (const statement of statements) {
    const dispose = ts.isVariableStatement(statement) && openDisposal(draft, statement.declarationList);
    if (dispose) disposals.push(dispose);
    buildStatement(draft, statement);
  }
  for (const dispose of disposals.reverse()) dispose();
}

export function buildStatement(draft: Draft, node: ts.Statement): void {
  const first = draft.stepCount;
  if (ts.isExpressionStatement(node)) buildExpression(draft, node.expression);
  else if (ts.isBlock(node)) buildStatements(draft, node.statements);
  else if (ts.isIfStatement(node)) buildIf(draft, node);
  else if (ts.isReturnStatement(node)) buildReturn(draft, node);
  else if (ts.isIterationStatement(node, false)) buildLoop(draft, node);
  else if (ts.isBreakOrContinueStatement(node)) buildBreakOrContinue(draft, node);
  else if (ts.isSwitchStatement(node)) buildSwitch(draft, node);
  else if (ts.isThrowStatement(node)) buildThrow(draft, node);
  else if (ts.isTryStatement(node)) buildTry(draft, node);
  else if (ts.isLabeledStatement(node)) buildLabeled(draft, node);
  else if (ts.isWithStatement(node)) buildWith(draft, node);
  else if (!isAmbient(node)) buildDeclaration(draft, node);
  draft.closeExtent(node, first);
}

function isAmbient(node: ts.Statement): boolean {
  return ts.canHaveModifiers(node) && !!node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword);
}

function buildDeclaration(draft: Draft, node: ts.Statement): void {
  if (ts.isVariableStatement(node)) {
    buildVariables(draft, node.declarationList);
  } else if (ts.isClassDeclaration(node)) {
    buildClass(draft, node);
    draft.emit({ kind: "declare", node });
    if (node.name) draft.emit({ kind: "write", node: node.name, source: { kind: "declaration", node } });
  } else if (ts.isModuleDeclaration(node)) {
    let body: ts.Node | undefined = node.body;
    while (body && ts.isModuleDeclaration(body)) body = body.body;
    if (body && ts.isModuleBlock(body)) buildStatements(draft, body.statements);
    draft.emit({ kind: "declare", node });
  } else if (ts.isEnumDeclaration(node)) {
    for (const { initializer } of node.members) if (initializer) buildExpression(draft, initializer);
    draft.emit({ kind: "declare", node });
  } else if (ts.isExportAssignment(node)) {
    buildExpression(draft, node.expression);
    draft.emit({ kind: "declare", node });
  } else if (ts.isIfStatement(node.parent) || ts.isLabeledStatement(node.parent)) {
    // Sloppy code may declare a function here, outside of any list of statements.
    declareFunctions(draft, [node]);
  }
}

export function buildVariables(draft: Draft, list: ts.VariableDeclarationList): void {
  const first = draft.stepCount;
  for (const node of list.declarations) {
    if (node.initializer) {
      buildExpression(draft, node.initializer);
      bind(draft, node.name, { kind: "expression", node: node.initializer });
    } else if (list.flags & ts.NodeFlags.BlockScoped) {
      bind(draft, node.name, { kind: "undefined", node });
    }
  }
  draft.closeExtent(list, first);
}

/** Follows `else if` in a loop, since such chains grow long. */
function buildIf(draft: Draft, first: ts.IfStatement): void {
  const after = draft.newBlock();
  const chain: [ts.IfStatement, number][] = [];
  let node: ts.Statement | undefined = first;
  for (; node && ts.isIfStatement(node); node = node.elseStatement) {
    chain.push([node, draft.stepCount]);
    const whenTrue = draft.newBlock();
    const whenFalse = node.elseStatement ? draft.newBlock() : after;
    buildBranch(draft, node.expression, whenTrue, whenFalse);
    draft.resumeAt(whenTrue);
    buildStatement(draft, node.thenStatement);
    draft.edgeTo(after);
    draft.resumeAt(whenFalse);
  }
  if (node) {
    buildStatement(draft, node);
    draft.fallInto(after);
  }
  for (const [link, firstStep] of chain) draft.closeExtent(link, firstStep);
}

function buildSwitch(draft: Draft, node: ts.SwitchStatement): void {
  const { clauses } = node.caseBlock;
  buildExpression(draft, node.expression);
  for (const clause of clauses) declareFunctions(draft, clause.statements);
  const starts = clauses.map(() => draft.newBlock());
  const end = draft.newBlock();
  clauses.forEach((clause, index) => {
    if (!ts.isCaseClause(clause)) return;
    buildExpression(draft, clause.expression);
    const nextTest = draft.newBlock();
    draft.branch({ test: clause.expression, whenTrue: starts[index], whenFalse: nextTest });
    draft.resumeAt(nextTest);
  });
  draft.edgeTo(starts[clauses.findIndex(ts.isDefaultClause)] ?? end);
  draft.endPath();
  draft.within({ kind: "statement", node, end }, () => {
    clauses.forEach((clause, index) => {
      draft.fallInto(starts[index]);
      buildSequence(draft, clause.statements);
    });
  });
  draft.fallInto(end);
}

function buildLabeled(draft: Draft, node: ts.LabeledStatement): void {
  const end = draft.newBlock();
  draft.within({ kind: "statement", node, end }, () => buildStatement(draft, node.statement));
  draft.fallInto(end);
}

function buildWith(draft: Draft, node: ts.WithStatement): void {
  buildExpression(draft, node.expression);
  buildStatement(draft, node.statement);
}
