import ts from "typescript";
import { type Legality, unless } from "../../dependence/legality";
import { isLastOnLine, siblingsOf } from "../../edits/layout";
import { continuesLine, neighbourOf } from "../../edits/semicolons";
import { isAssigned } from "../../syntax/access";
import { encloses, isAccess, isFunctionLiteral, unwrap, walk, withParentheses } from "../../syntax/nodes";
import { goesNowhere } from "../../syntax/operands";
import { isRoutine, routineAround } from "../../syntax/routines";
import { type Lines, type Replacement, replacing } from "./copier";
import type { Site } from "./transformation";

/** What holds in one copy of a loop's code. */
export interface Knowledge {
  /** For a test without `!`, `&&` or `||` at its top. It must have no effect, and must not throw. */
  truthOf(test: ts.Expression): boolean | undefined;
  substitute?(node: ts.Node): Replacement | undefined;
}

/** Copies code without the tests whose outcome is known, and without the branches that they rule out. */
export class Specialiser {
  /** The code that the copies made so far leave out. */
  readonly dropped: ts.Node[] = [];

  constructor(
    private readonly site: Site,
    private readonly knowledge: Knowledge,
  ) {}

  copy(node: ts.Node, others: readonly Replacement[] = []): Lines {
    return this.site.copier.copy(node, [...this.replacementsIn(node), ...others]);
  }

  contentsOf(statement: ts.Statement): Lines {
    if (!ts.isIfStatement(statement) || this.truthOf(statement.expression) === undefined)
      return this.site.copier.contentsOf(statement, this.replacementsIn(statement));
    const kept = this.choose(statement.expression, statement.thenStatement, statement.elseStatement);
    return kept ? this.contentsOf(kept) : [];
  }

  drops(node: ts.Node): boolean {
    return this.dropped.some((other) => encloses(other, node));
  }

  /** The last statement that a copy of `statement` runs straight through to. */
  lastOf(statement: ts.Statement | undefined): ts.Statement | undefined {
    if (statement && ts.isBlock(statement))
      return this.lastOf(statement.statements.at(-1 - this.deadCodeIn(statement).length));
    const truth = statement && ts.isIfStatement(statement) ? this.truthOf(statement.expression) : undefined;
    if (!statement || !ts.isIfStatement(statement) || truth === undefined) return statement;
    return this.lastOf(truth ? statement.thenStatement : statement.elseStatement);
  }

  /** Whether a copy of `statement` needs a scope of its own. */
  declaresIn(statement: ts.Statement | undefined): boolean {
    if (statement && ts.isBlock(statement)) return statement.statements.some(isLexicalDeclaration);
    const truth = statement && ts.isIfStatement(statement) ? this.truthOf(statement.expression) : undefined;
    if (!statement || !ts.isIfStatement(statement) || truth === undefined) return false;
    return this.declaresIn(truth ? statement.thenStatement : statement.elseStatement);
  }

  private truthOf(test: ts.Expression): boolean | undefined {
    const node = unwrap(test);
    if (routineAround(node) !== routineAround(this.site.node)) return undefined;
    if (isNot(node)) {
      const truth = this.truthOf(node.operand);
      return truth === undefined ? undefined : !truth;
    }
    const known = this.knowledge.truthOf(node);
    if (known !== undefined || !isJunction(node)) return known;
    const [left, right] = [this.truthOf(node.left), this.truthOf(node.right)];
    const decisive = node.operatorToken.kind === ts.SyntaxKind.BarBarToken;
    if (left !== undefined) return left === decisive ? left : right;
    return right === decisive && this.isIdle(node.left) ? right : undefined;
  }

  private isIdle(node: ts.Expression): boolean {
    const { fn } = this.site;
    const extent = fn.flow.extents.get(node);
    return (
      !!extent &&
      fn
        .stepsIn(extent)
        .every(
          (step) =>
            (step.kind === "read" || step.kind === "evaluate") &&
            !fn.project.throwing.mayFail(step) &&
            fn.effectsAt(step).every(({ kind }) => kind === "read"),
        )
    );
  }

  private replacementsIn(root: ts.Node): Replacement[] {
    const replacements: Replacement[] = [];
    const skipped = new Set<ts.Node>();
    walk(root, (node) => {
      if (skipped.has(node)) return false;
      const dead = ts.isBlock(node) ? this.deadCodeIn(node) : [];
      if (dead.length > 0) replacements.push({ start: dead[0].pos, end: dead[dead.length - 1].end, lines: [] });
      for (const statement of dead) skipped.add(statement);
      this.dropped.push(...dead);
      const replacement = this.knowledge.substitute?.(node) ?? this.folded(node, node === root);
      if (replacement) replacements.push(replacement);
      return !replacement;
    });
    return replacements;
  }

  /** The statements after a jump that is no longer behind a test. */
  private deadCodeIn({ statements }: ts.Block): readonly ts.Statement[] {
    const end = statements.findIndex((statement) => isJump(this.lastOf(statement)));
    const rest = end < 0 ? [] : statements.slice(end + 1);
    return rest.flatMap(hoistedDeclarationsIn).length > 0 ? [] : rest;
  }

  private folded(node: ts.Node, isRoot: boolean): Replacement | undefined {
    if (ts.isIfStatement(node))
      return this.truthOf(node.expression) === undefined ? undefined : this.foldedIf(node, isRoot);
    if (ts.isConditionalExpression(node) && this.truthOf(node.condition) !== undefined && this.mayBecomeBranch(node)) {
      const kept = this.truthOf(node.condition) ? node.whenTrue : node.whenFalse;
      // A function would get the name of the variable that it goes into.
      if (!mayTakePlace(kept, node) || isFunctionLiteral(unwrap(kept))) return undefined;
      return replacing(node, ...this.copy(this.choose(node.condition, node.whenTrue, node.whenFalse) ?? kept));
    }
    if (!isJunction(node) || !isOnlyTested(node)) return undefined;
    const neutral = node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
    const [kept, gone] = this.truthOf(node.left) === neutral ? [node.right, node.left] : [node.left, node.right];
    if (this.truthOf(gone) !== neutral || !mayTakePlace(kept, node)) return undefined;
    this.dropped.push(gone);
    const isBare = ts.isParenthesizedExpression(kept) && ts.isIfStatement(node.parent);
    return replacing(node, ...this.copy(isBare ? kept.expression : kept));
  }

  private foldedIf(node: ts.IfStatement, isRoot: boolean): Replacement {
    const { copier } = this.site;
    const { parent } = node;
    const { text } = node.getSourceFile();
    const lines = this.contentsOf(node);
    const isElse = !isRoot && ts.isIfStatement(parent) && parent.elseStatement === node && !!siblingsOf(parent);
    if (isElse && lines.length === 0 && isLastOnLine(text, node.end))
      return { start: parent.thenStatement.end, end: node.end, lines };

    const next = neighbourOf(node, 1);
    const mayJoinLines = startsWithOperator(lines) || (!!next && continuesLine(text, next.getStart()));
    if (siblingsOf(node) && isLastOnLine(text, node.end) && !mayJoinLines && !this.declaresIn(node))
      return replacing(node, ...lines);
    const [first, ...rest] = copier.blockFor(node, lines);
    const isBody = !isRoot && !siblingsOf(node) && text.slice(node.pos, node.getStart()).trim() === "";
    return isBody ? { start: node.pos, end: node.end, lines: [` ${first}`, ...rest] } : replacing(node, first, ...rest);
  }

  private choose<T extends ts.Node>(test: ts.Expression, whenTrue: T, whenFalse: T | undefined): T | undefined {
    const [kept, gone] = this.truthOf(test) ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
    this.dropped.push(test, ...(gone ? [gone] : []));
    return kept;
  }

  /** One branch may have a narrower type than both, which a variable would show. As a callee it may gain a `this`. */
  private mayBecomeBranch(node: ts.ConditionalExpression): boolean {
    const { parent } = withParentheses(node);
    if (ts.isCallExpression(parent)) return parent.expression !== withParentheses(node);
    if (ts.isTaggedTemplateExpression(parent) || ts.isDeleteExpression(parent)) return false;
    const operator = ts.isBinaryExpression(parent) ? parent.operatorToken.getText() : "";
    const isStored = ts.isBinaryExpression(parent) && isAccess(parent.left) && isAssigned(parent.left);
    const isUsedUp = /^[-+*/%]=?$/.test(operator) || isStored || ts.isTemplateSpan(parent) || ts.isStatement(parent);
    return isUsedUp || !this.site.fn.project.types.hasAlternatives(node);
  }
}

/** A `var` is declared for its whole function even by code that never runs, so one of the copies must keep it. */
export function keepDeclarations(copies: readonly Specialiser[]): Legality {
  const declarations = copies.flatMap(({ dropped }) => dropped.flatMap(hoistedDeclarationsIn));
  return unless(
    "declares variable",
    declarations.find((node) => copies.every((copy) => copy.drops(node))),
  );
}

export type Branch = ts.IfStatement | ts.ConditionalExpression;

export function isBranch(node: ts.Node): node is Branch {
  return ts.isIfStatement(node) || ts.isConditionalExpression(node);
}

export function conditionOfBranch(branch: Branch): ts.Expression {
  return ts.isIfStatement(branch) ? branch.expression : branch.condition;
}

/** Whether nothing but the truth of `node` is used. */
function isOnlyTested(node: ts.Expression): boolean {
  const { parent } = withParentheses(node);
  if (isJunction(parent)) return isOnlyTested(parent);
  return !ts.isTypeOfExpression(parent) && !ts.isBinaryExpression(parent) && goesNowhere(node);
}

export function isNot(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

export function isJunction(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && /^(&&|\|\|)$/.test(node.operatorToken.getText());
}

/** Whether the code would continue a line above it that has no semicolon. */
export function startsWithOperator(lines: Lines): boolean {
  return continuesLine(lines.join("\n").replace(/^(\s|\/\/.*|\/\*[^]*?\*\/)*/, ""), 0);
}

/** Only a name can start a statement without being taken for a block, a declaration or the rest of the last line. */
function mayTakePlace(part: ts.Expression, whole: ts.Expression): boolean {
  const startsStatement = ts.findAncestor(whole, ts.isStatement)?.getStart() === whole.getStart();
  return !startsStatement || /^(?!(function|class|async|let)\b)[\p{ID_Start}$_]/u.test(part.getText());
}

function isJump(statement: ts.Statement | undefined): boolean {
  return (
    !!statement &&
    (ts.isBreakOrContinueStatement(statement) || ts.isReturnStatement(statement) || ts.isThrowStatement(statement))
  );
}

function isLexicalDeclaration(statement: ts.Statement): boolean {
  return ts.isVariableStatement(statement)
    ? (statement.declarationList.flags & ts.NodeFlags.BlockScoped) !== 0
    : ts.isDeclarationStatement(statement);
}

function hoistedDeclarationsIn(root: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  walk(root, (node) => {
    const isVar = ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped);
    if (isVar || ts.isFunctionDeclaration(node)) found.push(node);
    return !isRoutine(node);
  });
  return found;
}
