import ts from "typescript";
import type { BlockId } from "../graph/graph";
import { buildBranch, buildExpression } from "./build-expressions";
import { openDisposal } from "./build-jumps";
import { bind } from "./build-patterns";
import { buildStatement, buildVariables } from "./build-statements";
import type { Draft } from "./draft";

export function buildLoop(draft: Draft, node: ts.IterationStatement): void {
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) buildForEach(draft, node);
  else if (ts.isDoStatement(node)) buildDo(draft, node);
  else if (ts.isWhileStatement(node)) buildTestFirst(draft, node, node.expression, undefined);
  else if (ts.isForStatement(node)) buildFor(draft, node);
}

function buildFor(draft: Draft, node: ts.ForStatement): void {
  const { initializer } = node;
  let dispose: (() => void) | undefined;
  if (initializer && ts.isVariableDeclarationList(initializer)) {
    dispose = openDisposal(draft, initializer);
    buildVariables(draft, initializer);
  } else if (initializer) {
    buildExpression(draft, initializer);
  }
  buildTestFirst(draft, node, node.condition, node.incrementor);
  dispose?.();
}

function buildTestFirst(
  draft: Draft,
  node: ts.IterationStatement,
  test: ts.Expression | undefined,
  increment: ts.Expression | undefined,
): void {
  const end = draft.newBlock();
  draft.loop(node, undefined, (header) => {
    const body = draft.newBlock();
    if (test) buildBranch(draft, test, body, end);
    else draft.edgeTo(body);
    draft.resumeAt(body);
    const next = increment ? draft.newBlock() : header;
    buildBody(draft, node, next, end);
    if (!increment) return;
    draft.resumeAt(next);
    buildExpression(draft, increment);
    draft.edgeTo(header);
  });
  draft.resumeAt(end);
}

function buildDo(draft: Draft, node: ts.DoStatement): void {
  const end = draft.newBlock();
  draft.loop(node, undefined, (header) => {
    const test = draft.newBlock();
    buildBody(draft, node, test, end);
    draft.resumeAt(test);
    buildBranch(draft, node.expression, header, end);
  });
  draft.resumeAt(end);
}

function buildForEach(draft: Draft, node: ts.ForOfStatement | ts.ForInStatement): void {
  const { initializer } = node;
  const end = draft.newBlock();
  const list = ts.isVariableDeclarationList(initializer) ? initializer : undefined;
  // Sloppy code may say `for (var key = start in object)`.
  if (list?.declarations.at(0)?.initializer) buildVariables(draft, list);
  buildExpression(draft, node.expression);
  draft.loop(node, undefined, (header) => {
    draft.emit({ kind: "advance", node });
    const body = draft.newBlock();
    draft.edgeTo(body);
    draft.edgeTo(end);
    draft.resumeAt(body);
    const target = list ? list.declarations.at(0)?.name : (initializer as ts.Expression);
    if (target) bind(draft, target, { kind: "element", node });
    buildBody(draft, node, header, end, list);
  });
  draft.resumeAt(end);
}

function buildBody(
  draft: Draft,
  node: ts.IterationStatement,
  next: BlockId,
  end: BlockId,
  variables?: ts.VariableDeclarationList,
): void {
  draft.within({ kind: "statement", node, next, end }, () => {
    const dispose = variables && openDisposal(draft, variables);
    buildStatement(draft, node.statement);
    dispose?.();
  });
  draft.edgeTo(next);
}
